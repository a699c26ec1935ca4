// Opcodes that move a word to or from bytes. The library's versions go through hex strings and arrays
// of numbers, and were the slowest part of most calls.
import type { getOpcodesForHF } from '@ethereumjs/evm'

export type Opcodes = ReturnType<typeof getOpcodesForHF>['opcodeMap']
/** What the library hands to a custom opcode. */
export type RunState = Parameters<Opcodes[number]['opHandler']>[0]

const word = new Uint8Array(32)
const wordView = new DataView(word.buffer)

/** Fewer than 32 bytes are padded with zeros at the end. */
function readWord(bytes: Uint8Array): bigint {
  word.fill(0, bytes.length).set(bytes)
  let value = 0n
  for (let at = 0; at < 32; at += 8) value = (value << 64n) | wordView.getBigUint64(at)
  return value
}

function loadCallData({ stack, interpreter }: RunState): void {
  const start = Number(stack.pop())
  stack.push(readWord(interpreter.getCallData().subarray(start, start + 32)))
}

function loadMemory({ stack, memory }: RunState): void {
  stack.push(readWord(memory.read(Number(stack.pop()), 32, true)))
}

function storeMemory({ stack, memory }: RunState): void {
  const offset = Number(stack.pop())
  word.fill(0)
  for (let value = stack.pop(), at = 24; value > 0n; value >>= 64n, at -= 8)
    wordView.setBigUint64(at, value)
  memory.write(offset, 32, word)
}

export const wordLogic: ReadonlyMap<string, (frame: RunState) => void> = new Map([
  ['CALLDATALOAD', loadCallData],
  ['MLOAD', loadMemory],
  ['MSTORE', storeMemory],
])
