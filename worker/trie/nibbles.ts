import { hexToBytes } from '@noble/hashes/utils.js'
import { hexDigits } from '../utils/hex.ts'

/** A path through the trie: one lower-case hex digit per nibble. */
export type Nibbles = string

export const toNibbles: (key: Uint8Array) => Nibbles = hexDigits

export function firstNibble(path: Nibbles): number {
  return Number.parseInt(path.charAt(0), 16)
}

export function commonPrefixLength(a: Nibbles, b: Nibbles): number {
  let length = 0
  while (length < a.length && a[length] === b[length]) length++
  return length
}

/** Hex-prefix encoding (Yellow Paper, appendix C). */
export function packPath(path: Nibbles, isLeaf: boolean): Uint8Array {
  const flag = isLeaf ? 2 : 0
  return hexToBytes(path.length % 2 === 1 ? `${flag + 1}${path}` : `${flag}0${path}`)
}

export function unpackPath(packed: Uint8Array): { path: Nibbles; isLeaf: boolean } | undefined {
  const digits = hexDigits(packed)
  if (!/^([02]0|[13])/.test(digits)) return undefined
  const flag = firstNibble(digits)
  return { path: digits.slice(flag % 2 === 1 ? 1 : 2), isLeaf: flag >= 2 }
}
