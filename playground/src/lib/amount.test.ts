import fc from 'fast-check'
import { parseEther } from 'viem'
import { expect, test } from 'vitest'
import { parseAmount } from './amount.ts'
import { formatAmount } from './format.ts'

const coin = { decimals: 18, symbol: 'BETA' }

test.each([
  ['1.5', '1.5'],
  ['1,5', '1.5'],
  [' 1 , 5\u00a0', '1.5'],
  ['\u200b+2', '2'],
  [',5', '0.5'],
  ['5.', '5'],
  ['0,125', '0.125'],
  ['1234,567', '1234.567'],
  ['1.234', '1.234'],
  ['1 000', '1000'],
  ['1\u202f000,25', '1000.25'],
  ["1'000.25", '1000.25'],
  ['1_000_000', '1000000'],
  ['1,000,000', '1000000'],
  ['1.000.000', '1000000'],
  ['1,000.5', '1000.5'],
  ['1.000,5', '1000.5'],
  ['0.000 001', '0.000001'],
  ['１２．５', '12.5'],
  ['3 beta', '3'],
])('%j is %s', (text, plain) => {
  expect(parseAmount(text, coin, 'en')).toBe(parseEther(plain))
})

test.each([
  ['', 'Enter a number'],
  ['1,000', 'Write 1000, or 1.0000'],
  ['1 5', 'threes'],
  ['1,2,3', 'threes'],
  ['1.5 5', 'threes'],
  ['12,34.5', 'threes'],
  ['1,000 000', 'threes'],
  ['-1', 'negative'],
  ['1e18', 'in digits'],
  ['10²', 'in digits'],
  ['0x10', 'in digits'],
  ['1 ALPHA', 'in digits'],
  ['.', 'in digits'],
  ['0.0000000000000000001', 'at most 18 decimals'],
])('%j is explained', (text, reason) => {
  expect(() => parseAmount(text, coin, 'en')).toThrow(reason)
})

test('a point before three digits has two readings in German, and in a whole number', () => {
  expect(() => parseAmount('1.234', coin, 'de')).toThrow('two readings')
  expect(() => parseAmount('1.000', { decimals: 0 }, 'en')).toThrow('two readings')
})

test('a number as any locale writes it is read rightly or refused', () => {
  const locales = fc.constantFrom('en', 'de', 'fr', 'de-CH', 'en-IN', 'es', 'pl')
  const parts = [fc.integer({ min: 0, max: 2e9 }), fc.integer({ min: 0, max: 5 })] as const
  const property = fc.property(locales, ...parts, (locale, units, places) => {
    const text = (units / 10 ** places).toLocaleString(locale, { maximumFractionDigits: places })
    let read
    try {
      read = parseAmount(text, coin, locale)
    } catch (error) {
      expect(error.name).toBe('InputError')
      return
    }
    expect(read).toBe(BigInt(units) * 10n ** BigInt(18 - places))
  })
  fc.assert(property, { seed: 1, numRuns: 2000 })
})

test('what is shown can be typed back, and is never more than the amount', () => {
  const property = fc.property(fc.bigInt(1n, 10n ** 30n), (value) => {
    const read = parseAmount(formatAmount(value, 18), coin, 'en')
    expect(read).toBeLessThanOrEqual(value)
    expect(value - read).toBeLessThanOrEqual(value / 1000n)
  })
  fc.assert(property, { seed: 1 })
})
