import { hexToBytes } from '@noble/hashes/utils.js'
import type { Hash, Hex } from 'viem'
import { fromHexDigits, hexDigits } from '../utils/hex.ts'
import { keccak256 } from '../utils/keccak.ts'

// Every hex string inside a chain is lower case, so that strings compare as their bytes do.

export const noBytes: Uint8Array = new Uint8Array()

export function toHex(bytes: Uint8Array): Hex {
  return `0x${hexDigits(bytes)}`
}

export function toBytes(hex: Hex): Uint8Array {
  return fromHexDigits(hex.slice(2))
}

export function toBigInt(bytes: Uint8Array): bigint {
  return bytes.length === 0 ? 0n : BigInt(toHex(bytes))
}

/** Big-endian, with no leading zeros. */
export function toUnpaddedBytes(value: bigint): Uint8Array {
  if (value === 0n) return noBytes
  const digits = value.toString(16)
  return hexToBytes(digits.length % 2 === 0 ? digits : `0${digits}`)
}

export function toWord(value: bigint): Hex {
  return `0x${value.toString(16).padStart(64, '0')}`
}

export function toQuantity(value: bigint | number): Hex {
  return `0x${value.toString(16)}`
}

export function lowerCase(hex: Hex): Hex {
  return `0x${hex.slice(2).toLowerCase()}`
}

export function hashOf(bytes: Uint8Array): Hash {
  return toHex(keccak256(bytes))
}
