// Schemas for the fields of stored records. They check a value and never change it.
import * as v from 'valibot'
import type { Address, Hash, Hex } from 'viem'

type Field<value> = v.GenericSchema<unknown, value>

function hexOf(expected: string, hasLength: (digits: number) => boolean): Field<Hex> {
  return v.custom<Hex>(
    (input) =>
      typeof input === 'string' && hasLength(input.length - 2) && /^0x[0-9a-fA-F]*$/.test(input),
    `expected ${expected}`,
  )
}

function uintOf(bits: bigint): Field<bigint> {
  const end = 1n << bits
  return v.custom<bigint>(
    (input) => typeof input === 'bigint' && input >= 0n && input < end,
    `expected an unsigned integer of ${bits} bits`,
  )
}

/** Whole bytes, or none. */
export const hex: Field<Hex> = hexOf('bytes in hex', (digits) => digits % 2 === 0)
export const hash: Field<Hash> = hexOf('a hash', (digits) => digits === 64)
export const address: Field<Address> = hexOf('an address', (digits) => digits === 40)

/** A block number, a height, a nonce or a time. */
export const uint64: Field<bigint> = uintOf(64n)
export const uint256: Field<bigint> = uintOf(256n)
/** An index, a count or a chain id. */
export const count: Field<number> = v.pipe(v.number(), v.safeInteger(), v.minValue(0))
