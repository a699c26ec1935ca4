import fc from 'fast-check'
import { parseEther, parseGwei } from 'viem'
import { expect, test } from 'vitest'
import { convert } from '../../protocol/currency.ts'
import { chargeFor, gasLimitFor, priceDelivery } from './price.ts'

const coin = (price) => ({ price, decimals: 18 })
const rates = { targetCoin: coin(600), yarCoin: coin(1), feesRatio: 300n }

test('converts exactly across prices and decimals', () => {
  expect(convert(parseEther('1'), coin(3000), coin(600), 'down')).toBe(parseEther('5'))
  expect(convert(2_500_000n, { price: 0.1, decimals: 6 }, coin(1), 'up')).toBe(parseEther('0.25'))
  expect(convert(parseEther('1'), coin(1e-9), coin(1e3), 'up')).toBe(1_000_000n)
  expect(convert(1n, coin(1), { price: 1, decimals: 6 }, 'up')).toBe(1n)
  expect(convert(1n, coin(1), { price: 1, decimals: 6 }, 'down')).toBe(0n)
})

test('a top-up that is rounded up is credited in full', () => {
  const currency = fc.record({
    price: fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
    decimals: fc.integer({ min: 0, max: 24 }),
  })
  const property = fc.property(fc.bigInt(0n, 10n ** 30n), currency, currency, (due, yar, paid) => {
    expect(convert(convert(due, yar, paid, 'up'), paid, yar, 'down')).toBeGreaterThanOrEqual(due)
  })
  fc.assert(property, { seed: 4 })
})

test('itemises a delivery', () => {
  const delivery = {
    value: parseEther('1'),
    gas: 100_000n,
    gasLimit: 300_000n,
    leastGasLimit: 300_000n,
    gasPrice: parseGwei('1'),
  }
  expect(priceDelivery(delivery, rates)).toEqual({
    fees: {
      gas: parseEther('0.06'),
      value: parseEther('600'),
      margin: parseEther('18.0018'),
      reserve: parseEther('0.2163'),
      total: parseEther('618.2781'),
    },
    minimum: chargeFor(300_000n * parseGwei('1'), parseEther('1'), rates).total,
  })
})

test('a guessed gas limit shrinks to what the lock pays for', () => {
  const gasPrice = parseGwei('1')
  const delivery = {
    value: 7n,
    gas: 500_000n,
    gasLimit: 1_100_000n,
    leastGasLimit: 150_000n,
    gasPrice,
  }
  const { fees, minimum } = priceDelivery(delivery, rates)
  const locks = [minimum, chargeFor(400_000n * gasPrice, 7n, rates).total, fees.total]
  expect(locks.map((locked) => gasLimitFor(locked, delivery, rates))).toEqual([
    150_000n,
    400_000n,
    1_100_000n,
  ])
})
