import type { Common } from '@ethereumjs/common'
import { type EVMOpts, getOpcodesForHF } from '@ethereumjs/evm'
import { toBigInt } from '../bytes.ts'
import { type Opcodes, type RunState, wordLogic } from './words.ts'

type Opcode = Opcodes[number]
type CustomOpcode = NonNullable<EVMOpts['customOpcodes']>[number]

/** `constants` holds the value of each PUSH that has run, by position. */
type Program = { isJumpdest: Uint8Array; constants: (bigint | undefined)[] }

export type StepperHooks = {
  /** Runs before each call, creation, log and self-destruct, once its gas is paid. */
  beforeEffect(name: string, frame: RunState): void
  pauseIfDue(): Promise<void> | undefined
}

const [mload, mstore, jump, jumpi, jumpdest] = [0x51, 0x52, 0x56, 0x57, 0x5b]
const [push1, push32] = [0x60, 0x7f]
const effects = /^(.*CALL|CALLCODE|CREATE2?|LOG|SELFDESTRUCT)$/
const stepsBetweenPauses = 4096

const programs = new WeakMap<Uint8Array, Program>()

function pushedBytes(opcode: number): number {
  return opcode >= push1 && opcode <= push32 ? opcode - push1 + 1 : 0
}

function programOf(code: Uint8Array): Program {
  const known = programs.get(code)
  if (known) return known
  const program = { isJumpdest: new Uint8Array(code.length), constants: Array(code.length) }
  for (let at = 0; at < code.length; at += 1 + pushedBytes(code[at] ?? 0))
    if (code[at] === jumpdest) program.isJumpdest[at] = 1
  programs.set(code, program)
  return program
}

/** A constant that the end of the code cuts short is padded with zeros. */
function readConstant(code: Uint8Array, start: number, size: number): bigint {
  const bytes = code.subarray(start, start + size)
  return toBigInt(bytes) << BigInt(8 * (size - bytes.length))
}

function charge({ interpreter }: RunState, gas: bigint): void {
  // biome-ignore lint/correctness/useHookAtTopLevel: it is not a React hook.
  interpreter.useGas(gas)
}

/** Whether an MLOAD or MSTORE has its operands and stays in memory that is paid for. */
function staysInMemory({ stack, memoryWordCount }: RunState): boolean {
  return stack.length >= 2 && Number(stack.peek(1)[0]) + 32 <= Number(memoryWordCount) * 32
}

/** The same opcode at the same price, with other logic. */
function replacing(
  { opcodeInfo: { code, name, fee, dynamicGas }, gasHandler }: Opcode,
  logicFunction: (frame: RunState) => void | Promise<void>,
): CustomOpcode {
  const gasFunction = dynamicGas ? gasHandler : undefined
  return { opcode: code, opcodeName: name, baseFee: fee, gasFunction, logicFunction }
}

/**
 * The library's loop awaits every step, and analyses the whole code again in every call. So two
 * custom opcodes, once they have done their own work, go on through the frame: with the library's
 * opcodes and gas rules, but analysing each code once. The library gets the frame back at an invalid
 * opcode or jump, and raises its own error.
 */
export class Stepper {
  readonly customOpcodes: CustomOpcode[]
  readonly #common: Common
  readonly #opcodes: Opcodes
  readonly #hooks: StepperHooks
  #steps = 0

  constructor(common: Common, hooks: StepperHooks) {
    this.#common = common
    this.#hooks = hooks
    const stock = getOpcodesForHF(common).opcodeMap
    // The library's `step` event would do, but it reads a REVERT's memory before that is paid for.
    const observed = stock
      .filter(({ opcodeInfo }) => effects.test(opcodeInfo.name))
      .map((opcode) =>
        replacing(opcode, (frame) => {
          hooks.beforeEffect(opcode.opcodeInfo.name, frame)
          return opcode.opHandler(frame, common)
        }),
      )
    // Nearly all code starts with PUSH1, and every loop passes a JUMPDEST.
    const entries = stock
      .filter((_, byte) => byte === push1 || byte === jumpdest)
      .map((opcode) =>
        replacing(opcode, (frame) => {
          opcode.opHandler(frame, common)
          return this.#runFrame(frame)
        }),
      )
    this.#opcodes = getOpcodesForHF(common, observed).opcodeMap.map((opcode) => ({
      ...opcode,
      opHandler: wordLogic.get(opcode.opcodeInfo.name) ?? opcode.opHandler,
    }))
    this.customOpcodes = [...observed, ...entries]
  }

  async #runFrame(frame: RunState): Promise<void> {
    const program = programOf(frame.code)
    for (;;) {
      const next = this.#runPlainSteps(frame, program)
      if (next === 'end') return
      if (next === 'pause') {
        await this.#hooks.pauseIfDue()
        continue
      }
      const { opcodeInfo, gasHandler, opHandler } = next
      const { feeBigInt: fee, dynamicGas, isAsync } = opcodeInfo
      charge(frame, dynamicGas ? await gasHandler(frame, fee, this.#common) : fee)
      frame.programCounter++
      const work = opHandler(frame, this.#common)
      if (isAsync) await work
    }
  }

  /** Runs up to the next opcode that must be awaited, and returns it. */
  #runPlainSteps(frame: RunState, { isJumpdest, constants }: Program): Opcode | 'pause' | 'end' {
    const { code, stack } = frame
    while (++this.#steps < stepsBetweenPauses) {
      const at = frame.programCounter
      const opcode = at < code.length ? this.#opcodes[code[at] ?? 0] : undefined
      if (!opcode || opcode.opcodeInfo.isInvalid) return 'end'
      const { code: byte, feeBigInt: fee, dynamicGas, isAsync } = opcode.opcodeInfo
      frame.opCode = byte
      const isPaidFor = (byte === mload || byte === mstore) && staysInMemory(frame)
      if ((dynamicGas || isAsync) && !isPaidFor) return opcode

      const size = pushedBytes(byte)
      if (size > 0) {
        charge(frame, fee)
        constants[at] ??= readConstant(code, at + 1, size)
        stack.push(constants[at])
        frame.programCounter = at + 1 + size
      } else if (byte === jump || byte === jumpi) {
        const inputs = byte === jump ? 1 : 2
        if (stack.length < inputs) return 'end'
        const operands = stack.peek(inputs)
        const target = operands[1] === 0n ? undefined : Number(operands[0])
        if (target !== undefined && !isJumpdest[target]) return 'end'
        charge(frame, fee)
        stack.popN(inputs)
        frame.programCounter = target ?? at + 1
      } else {
        charge(frame, fee)
        frame.programCounter = at + 1
        opcode.opHandler(frame, this.#common)
      }
    }
    this.#steps = 0
    return 'pause'
  }
}
