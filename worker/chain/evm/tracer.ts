import type { EVMResult, ExecResult, InterpreterStep, Message } from '@ethereumjs/evm'
import { toHex as numberToHex } from 'viem'
import { noBytes, toHex, toWord } from '../bytes.ts'
import { type Frame, outOfGas, type Result, reverted } from './execution.ts'

const gethErrors: Record<string, string> = {
  revert: reverted,
  'code store out of gas': outOfGas,
  'invalid JUMP': 'invalid jump destination',
  'static state change': 'write protection',
  'create collision': 'contract address collision',
  'code size to deposit exceeds maximum code size': 'max code size exceeded',
}

export function resultOf({ exceptionError, returnValue }: ExecResult): Result {
  // Some of the library's errors end with the place in the code.
  const error = exceptionError?.error.replace(/ at .*/, '')
  return { error: error && (gethErrors[error] ?? error), output: returnValue }
}

/** Builds the tree of calls from the EVM's events. */
export class Tracer {
  root: Frame | undefined
  readonly #open: Frame[] = []
  #opcode = ''

  enter(message: Message): void {
    const parent = this.#open.at(-1)
    const type = parent ? this.#opcode : message.to ? 'CALL' : 'CREATE'
    const frame: Frame = {
      type,
      from: toHex((message.delegatecall && message.to ? message.to : message.caller).bytes),
      to: message.to && toHex(message.codeAddress.bytes),
      value: type === 'STATICCALL' ? undefined : message.value,
      gas: message.gasLimit,
      input: message.data.slice(),
      ...blank(),
    }
    parent?.calls.push(frame)
    this.root ??= frame
    this.#open.push(frame)
  }

  exit({ execResult, createdAddress }: EVMResult): void {
    const frame = this.#open.pop()
    if (!frame) return
    Object.assign(frame, resultOf(execResult), { gasUsed: execResult.executionGasUsed })
    if (frame.error) dropLogs(frame)
    else if (createdAddress) frame.to = toHex(createdAddress.bytes)
  }

  step({ opcode, stack, memory, address, account, gasLeft }: InterpreterStep): void {
    this.#opcode = opcode.name
    const frame = this.#open.at(-1)
    if (!frame || (opcode.dynamicFee ?? 0n) > gasLeft) return

    if (opcode.name.startsWith('LOG')) {
      const [offset = 0n, size = 0n, ...rest] = stack.toReversed()
      const data = new Uint8Array(Number(size))
      data.set(memory.subarray(Number(offset), Number(offset + size)))
      frame.logs.push({
        address: toHex(address.bytes),
        topics: rest.slice(0, opcode.code - 0xa0).map(toWord),
        data: toHex(data),
        position: frame.calls.length,
      })
    } else if (opcode.name === 'SELFDESTRUCT') {
      frame.calls.push({
        type: opcode.name,
        from: toHex(address.bytes),
        to: numberToHex(BigInt.asUintN(160, stack.at(-1) ?? 0n), { size: 20 }),
        value: account.balance,
        gas: 0n,
        input: noBytes,
        ...blank(),
      })
    }
  }
}

function blank(): Pick<Frame, 'gasUsed' | 'error' | 'output' | 'calls' | 'logs'> {
  return { gasUsed: 0n, error: undefined, output: noBytes, calls: [], logs: [] }
}

function dropLogs(frame: Frame): void {
  frame.logs = []
  frame.calls.forEach(dropLogs)
}
