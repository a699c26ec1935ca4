import * as v from 'valibot'
import { type Address, getAddress, type Hex, isAddress, maxUint256 } from 'viem'

export const addressSchema = v.pipe(
  v.custom<Address>(
    (input) => typeof input === 'string' && isAddress(input),
    'expected an address with a valid checksum',
  ),
  v.transform((address) => getAddress(address)),
)

export function hexSchema(pattern: RegExp, expectation: string): v.GenericSchema<Hex> {
  return v.custom<Hex>((input) => typeof input === 'string' && pattern.test(input), expectation)
}

export const amountSchema = v.pipe(v.bigint(), v.minValue(0n), v.maxValue(maxUint256))
export const countSchema = v.pipe(v.number(), v.safeInteger(), v.minValue(0))
export const positiveSchema = v.pipe(v.number(), v.finite(), v.gtValue(0))

export function describeIssue(issue: v.BaseIssue<unknown>): string {
  const isUnknownKey = issue.type === 'strict_object' && issue.expected === 'never'
  return `${v.getDotPath(issue) ?? 'options'}: ${isUnknownKey ? 'no such option' : issue.message}`
}
