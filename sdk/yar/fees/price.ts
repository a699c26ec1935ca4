import { type Currency, convert } from '../../protocol/currency.ts'
import { divideUp, excess, min } from '../../utils/bigints.ts'

/** What a YarTX costs, in one currency. */
export type YarFees = {
  /** The gas that the delivery is expected to use, and a rollup's fee for it. */
  gas: bigint
  /** The coin that the YarTX carries. */
  value: bigint
  /** The relayer's share: the hub's fee ratio of the two above. */
  margin: bigint
  /** Room for more gas and a higher gas price. What is not used comes back. */
  reserve: bigint
  /** The sum, which the hub locks. */
  total: bigint
}

export type Rates = { targetCoin: Currency; yarCoin: Currency; feesRatio: bigint }

export type DeliveryGas = {
  gas: bigint
  gasLimit: bigint
  /** Below `gasLimit` where that is a guess, which must not stop a YarTX that was quoted for less. */
  leastGasLimit: bigint
}

export type Delivery = DeliveryGas & {
  value: bigint
  gasPrice: bigint
  /** What a rollup charges beside the gas, in its coin. */
  rollupFee?: bigint | undefined
}

export type Price = {
  fees: YarFees
  /** The least that the relayer accepts, so that a quote holds while the gas price drifts. */
  minimum: bigint
}

/** The one price, in YAR coin, of the SDK's quotes and the relayer's locks. */
export function priceDelivery(delivery: Delivery, rates: Rates): Price {
  const { value, gas, gasLimit, leastGasLimit, gasPrice, rollupFee = 0n } = delivery
  const costOf = (gas: bigint): bigint => gas * gasPrice + rollupFee
  const expected = chargeFor(costOf(gas), value, rates)
  const { total } = chargeFor((costOf(gasLimit) * 3n) / 2n, value, rates)
  return {
    fees: { ...expected, reserve: total - expected.total, total },
    minimum: chargeFor(costOf(leastGasLimit), value, rates).total,
  }
}

/** The gas limit that a lock of at least the minimum pays for. */
export function gasLimitFor(locked: bigint, delivery: Delivery, rates: Rates): bigint {
  const { value, gasLimit, leastGasLimit, gasPrice, rollupFee = 0n } = delivery
  if (gasPrice === 0n) return gasLimit
  const net = (locked * 10_000n) / (10_000n + rates.feesRatio)
  const coin = convert(net, rates.yarCoin, rates.targetCoin, 'down')
  const gas = excess(coin, value + rollupFee) / gasPrice
  return gas < leastGasLimit ? leastGasLimit : min(gas, gasLimit)
}

/** What the payer owes in YAR coin for what the relayer spends in the destination's coin. */
export function chargeFor(gasCost: bigint, coin: bigint, rates: Rates): YarFees {
  const gas = convert(gasCost, rates.targetCoin, rates.yarCoin, 'up')
  const value = convert(coin, rates.targetCoin, rates.yarCoin, 'up')
  const margin = divideUp((gas + value) * rates.feesRatio, 10_000n)
  return { gas, value, margin, reserve: 0n, total: gas + value + margin }
}

export function convertFees(fees: YarFees, from: Currency, to: Currency): YarFees {
  const gas = convert(fees.gas, from, to, 'up')
  const value = convert(fees.value, from, to, 'up')
  const margin = convert(fees.margin, from, to, 'up')
  const reserve = convert(fees.reserve, from, to, 'up')
  return { gas, value, margin, reserve, total: gas + value + margin + reserve }
}
