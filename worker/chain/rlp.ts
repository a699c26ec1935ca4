import { type NestedUint8Array, RLP } from '@ethereumjs/rlp'
import { limits } from './limits.ts'

export type RlpItem = Uint8Array | NestedUint8Array

/**
 * The decoder copies the input again at each level of lists, and makes an object of each item, so
 * it gets only what has passed this. What else is wrong with the bytes, it finds by itself.
 */
export function checkRlpCost(bytes: Uint8Array): void {
  const listEnds: number[] = []
  for (let at = 0, items = 1; at < bytes.length; items++) {
    while (at >= (listEnds.at(-1) ?? Infinity)) listEnds.pop()
    const first = bytes[at++] ?? 0
    const isList = first >= 0xc0
    let size = first < 0x80 ? 0 : first - (isList ? 0xc0 : 0x80)
    if (size > 55) {
      const digits = bytes.subarray(at, at + size - 55)
      size = digits.reduce((sum, digit) => sum * 256 + digit, 0)
      at += digits.length
    }
    if (isList) listEnds.push(at + size)
    else at += size

    if (listEnds.length > limits.rlpDepth)
      throw new Error(`its RLP is nested over the limit of ${limits.rlpDepth} lists deep`)
    if (items > limits.rlpItems)
      throw new Error(`its RLP is over the limit of ${limits.rlpItems} items`)
  }
}

export function decodeRlp(bytes: Uint8Array): RlpItem {
  checkRlpCost(bytes)
  return RLP.decode(bytes)
}

export function isList(item: RlpItem | undefined): item is NestedUint8Array {
  return Array.isArray(item)
}
