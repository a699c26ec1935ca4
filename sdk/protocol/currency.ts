import type { Chain } from 'viem'
import { getChainSettings } from '../clients/chain.ts'
import { divideUp } from '../utils/bigints.ts'

/** `price` is in dollars for one whole coin or token. */
export type Currency = { price: number; decimals: number }

export function coinOf(chain: Chain): Currency {
  return { price: getChainSettings(chain).coinPrice, decimals: chain.nativeCurrency.decimals }
}

/** What a chain's deposits are paid in. */
export function feeCurrencyOf(chain: Chain): Currency {
  return getChainSettings(chain).yar?.feeToken ?? coinOf(chain)
}

/** Charges round up and credits down, so that rounding never costs the relayer. */
export function convert(
  amount: bigint,
  from: Currency,
  to: Currency,
  round: 'up' | 'down',
): bigint {
  const [source, target] = [unitPrice(from), unitPrice(to)]
  const shift = source.exponent - target.exponent
  const numerator = amount * source.digits * 10n ** BigInt(Math.max(shift, 0))
  const denominator = target.digits * 10n ** BigInt(Math.max(-shift, 0))
  return round === 'up' ? divideUp(numerator, denominator) : numerator / denominator
}

/** The price of the smallest unit, in decimal, so that 0.1 is exactly a tenth. */
function unitPrice({ price, decimals }: Currency): { digits: bigint; exponent: number } {
  const [mantissa = '', exponent] = price.toExponential(14).split('e')
  return { digits: BigInt(mantissa.replace('.', '')), exponent: Number(exponent) - 14 - decimals }
}
