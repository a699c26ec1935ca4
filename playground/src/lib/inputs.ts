import {
  type AbiFunction,
  type Address,
  getAddress,
  type Hex,
  isAddress,
  maxUint256,
  parseAbiItem,
  stringToHex,
} from 'viem'
import { cleanText, parseAmount, type Unit } from './amount.ts'
import { InputError } from './errors.ts'

function compact(text: string): string {
  return cleanText(text).replaceAll(' ', '').replace(/^0X/, '0x')
}

export function parseAddress(text: string): Address {
  const digits = compact(text).replace(/^0x/, '')
  if (!/^[\da-f]{40}$/i.test(digits)) throw new InputError('Enter 0x and 40 hex digits.')
  // One case throughout carries no checksum.
  const address = `0x${digits === digits.toUpperCase() ? digits.toLowerCase() : digits}`
  if (!isAddress(address))
    throw new InputError('Its capitals fail the checksum, so it probably has a typo.')
  return getAddress(address)
}

/** Hex, or text in double quotes. */
export function parseBytes(text: string): Hex {
  const [, quoted] = /^\s*["“](.*)["”]\s*$/s.exec(text) ?? []
  if (quoted !== undefined) return stringToHex(quoted)
  const hex = compact(text).toLowerCase() || '0x'
  if (!/^0x([\da-f]{2})*$/.test(hex))
    throw new InputError('Enter 0x and pairs of hex digits, or text in "quotes".')
  return hex as Hex
}

const etherUnits: Unit[] = [
  { symbol: 'ether', decimals: 18 },
  { symbol: 'gwei', decimals: 9 },
  { symbol: 'wei', decimals: 0 },
]

/** A whole number: decimal, hex, or with a unit as in Solidity. */
export function parseInteger(text: string, min = 0n, max = maxUint256): bigint {
  const [, minus, digits = ''] = /^([-−] ?)?(.*)$/.exec(cleanText(text)) ?? []
  const unit = etherUnits.find(({ symbol = '' }) => digits.toLowerCase().endsWith(symbol))
  const size = /^0x[\da-f]+$/i.test(digits) ? BigInt(digits) : parseAmount(digits, unit)
  const value = minus ? -size : size
  if (value < min) throw new InputError(`It must be at least ${min}.`)
  if (value > max) throw new InputError(`It must be at most ${max}.`)
  return value
}

export function parseSignature(text: string): AbiFunction {
  const signature: string = `function ${cleanText(text).replace(/^function |;$/g, '')}`
  try {
    return parseAbiItem(signature) as AbiFunction
  } catch {
    throw new InputError('Enter a signature, such as transfer(address to, uint256 amount).')
  }
}

export type Parsed<value> =
  { value: value; error?: undefined } | { value?: undefined; error: string }

export function attempt<value>(parse: () => value): Parsed<value> {
  try {
    return { value: parse() }
  } catch (error) {
    if (error instanceof InputError) return { error: error.message }
    throw error
  }
}

type Complete<values> = { [name in keyof values]: NonNullable<values[name]> }

/** The values, if none is missing. */
export function complete<values extends object>(values: values): Complete<values> | undefined {
  return Object.values(values).includes(undefined) ? undefined : (values as Complete<values>)
}
