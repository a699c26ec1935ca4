import type { EVMResult, ExecResult, Message } from '@ethereumjs/evm'
import { type Address, numberToHex } from 'viem'
import { AnswerSize } from '../answerSize.ts'
import { noBytes, toHex, toWord } from '../bytes.ts'
import { type Frame, outOfGas, type Result, reverted } from './execution.ts'
import type { RunState } from './words.ts'

const [returnDataCopy, log0] = [0x3e, 0xa0]
/** What a frame or a log counts for, beyond its data. */
const frameBytes = 1024

const gethErrors: Record<string, string> = {
  revert: reverted,
  'code store out of gas': outOfGas,
  'invalid JUMP': 'invalid jump destination',
  'static state change': 'write protection',
  'create collision': 'contract address collision',
  'code size to deposit exceeds maximum code size': 'max code size exceeded',
}

export function resultOf({ exceptionError, returnValue, runState }: ExecResult): Result {
  // Some of the library's errors end with the place in the code.
  let error = exceptionError?.error.replace(/ at .*/, '')
  if (error === outOfGas && runState?.opCode === returnDataCopy && runState.stack.length >= 3) {
    const [, offset = 0n, size = 0n] = runState.stack.peek(3)
    if (offset + size > runState.returnBytes.length) error = 'return data out of bounds'
  }
  return { error: error && (gethErrors[error] ?? error), output: returnValue }
}

/** Builds the tree of calls from the EVM's events. */
export class Tracer {
  root: Frame | undefined
  readonly #open: Frame[] = []
  readonly #size = new AnswerSize('The trace holds too many calls, or too much data.')
  #opcode = ''

  enter(message: Message): void {
    this.#size.addBytes(frameBytes + 2 * message.data.length)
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
    this.#size.addBytes(2 * execResult.returnValue.length)
    Object.assign(frame, resultOf(execResult), { gasUsed: execResult.executionGasUsed })
    if (frame.error) dropLogs(frame)
    else if (createdAddress) frame.to = toHex(createdAddress.bytes)
  }

  /** Records what the EVM has no event for. */
  beforeEffect(type: string, { opCode, stack, memory, env, messageGasLimit }: RunState): void {
    this.#opcode = type
    const frame = this.#open.at(-1)
    if (!frame) return
    const from = toHex(env.address.bytes)
    const { balance } = env.contract
    const read = (offset = 0n, size = 0n): Uint8Array => memory.read(Number(offset), Number(size))

    if (type === 'LOG') {
      const [offset, size, ...topics] = stack.peek(2 + opCode - log0)
      const data = toHex(read(offset, size))
      this.#size.addBytes(frameBytes + data.length)
      const position = frame.calls.length
      frame.logs.push({ address: from, topics: topics.map(toWord), data, position })
    } else if (type === 'SELFDESTRUCT') {
      const to = toAddress(stack.peek(1)[0])
      frame.calls.push({ type, from, to, value: balance, gas: 0n, input: noBytes, ...blank() })
    } else if (type === 'CALL' || type === 'CALLCODE') {
      const [, to, value = 0n, offset, size] = stack.peek(5)
      if (value <= balance) return
      const call = { type, from, to: toAddress(to), value, input: read(offset, size) }
      this.#size.addBytes(frameBytes + 2 * call.input.length)
      const error = 'insufficient balance for transfer'
      frame.calls.push({ ...call, gas: messageGasLimit ?? 0n, ...blank(), error })
    }
  }
}

function toAddress(word = 0n): Address {
  return numberToHex(BigInt.asUintN(160, word), { size: 20 })
}

function blank(): Pick<Frame, 'gasUsed' | 'error' | 'output' | 'calls' | 'logs'> {
  return { gasUsed: 0n, error: undefined, output: noBytes, calls: [], logs: [] }
}

function dropLogs(frame: Frame): void {
  frame.logs = []
  frame.calls.forEach(dropLogs)
}
