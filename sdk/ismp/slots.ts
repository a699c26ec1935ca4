import { concat, type Hex, keccak256, pad, toHex } from 'viem'

export function toWord(value: bigint | number | Hex): Hex {
  return typeof value === 'string' ? pad(value) : toHex(value, { size: 32 })
}

/** Where Solidity keeps word `offset` of `mapping[key]`, for a mapping at `slot`. */
export function mappingSlot(slot: bigint | number | Hex, key: Hex, offset = 0n): Hex {
  return toWord(BigInt.asUintN(256, BigInt(keccak256(concat([key, toWord(slot)]))) + offset))
}
