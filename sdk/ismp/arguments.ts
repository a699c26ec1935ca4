import { type Hex, isHex } from 'viem'
import { InvalidArgumentError } from '../errors/input.ts'

export function checkBytes(name: string, value: Hex): Hex {
  if (isHex(value) && value.length % 2 === 0) return value
  throw new InvalidArgumentError(
    name,
    'expected whole bytes in hex',
    'For text, use `stringToHex`.',
  )
}

export function checkUint(name: string, value: bigint | number, bits: number): bigint {
  const isInteger = typeof value === 'bigint' || Number.isSafeInteger(value)
  if (isInteger && BigInt.asUintN(bits, BigInt(value)) === BigInt(value)) return BigInt(value)
  throw new InvalidArgumentError(name, `expected a whole number from 0 to 2^${bits} - 1`)
}
