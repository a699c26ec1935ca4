import type { Hex } from 'viem'
import { keccak256 } from '../../utils/keccak.ts'
import { toBytes } from '../bytes.ts'
import type { Log } from './receipt.ts'

/** The three bits that a value sets. Hash a value once, and test it against many blooms. */
export type BloomBits = readonly { byte: number; mask: number }[]

export function bloomBitsOf(value: Hex): BloomBits {
  const hash = new DataView(keccak256(toBytes(value)).buffer)
  return [0, 2, 4].map((offset) => {
    const bit = hash.getUint16(offset) & 2047
    return { byte: 255 - (bit >> 3), mask: 1 << (bit & 7) }
  })
}

export function bloomOf(logs: readonly Log[]): Uint8Array {
  const bloom = new Uint8Array(256)
  for (const value of new Set(logs.flatMap(({ address, topics }) => [address, ...topics])))
    for (const { byte, mask } of bloomBitsOf(value)) bloom[byte] = (bloom[byte] ?? 0) | mask
  return bloom
}

export function bloomHas(bloom: Uint8Array, bits: BloomBits): boolean {
  return bits.every(({ byte, mask }) => ((bloom[byte] ?? 0) & mask) !== 0)
}
