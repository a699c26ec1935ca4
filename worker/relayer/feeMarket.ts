import type { Chain, Client, Transport } from 'viem'
import { getBlock, getGasPrice } from 'viem/actions'
import { ifServed } from '../../sdk/actions/isPassingFault.ts'
import { max, min } from '../../sdk/utils/bigints.ts'
import { describeStall } from './describeStall.ts'

export type Fees = { maxFeePerGas: bigint; maxPriorityFeePerGas: bigint } | { gasPrice: bigint }

export type Terms = {
  fees: Fees
  /** What the next block asks for a unit of gas. */
  gasPrice: bigint
  /** The most gas that a transaction may have. */
  gasCeiling: bigint
}

/** EIP-7825. */
const maxTransactionGas = 2n ** 24n

/** The terms on which a chain takes transactions: EIP-1559's where it has them, else legacy ones. */
export class FeeMarket {
  readonly #client: Client<Transport, Chain | undefined>
  #isLegacy = false

  constructor(client: Client<Transport, Chain | undefined>) {
    this.#client = client
  }

  async terms(): Promise<Terms> {
    const client = this.#client
    const [{ baseFeePerGas, gasLimit }, gasPrice] = await Promise.all([
      getBlock(client),
      getGasPrice(client),
    ])
    const terms = { gasPrice, gasCeiling: min(gasLimit, maxTransactionGas) }
    if (this.#isLegacy || baseFeePerGas === null) return { ...terms, fees: { gasPrice } }
    const answer = await ifServed(client.request({ method: 'eth_maxPriorityFeePerGas' }))
    if (!answer) return { ...terms, fees: { gasPrice } }

    const tip = BigInt(answer)
    // On a dev node the next base fee may be far from the last, and only the gas price shows that.
    const baseFee = max(baseFeePerGas, gasPrice - tip)
    return {
      ...terms,
      fees: { maxFeePerGas: (baseFee * 6n) / 5n + tip, maxPriorityFeePerGas: tip },
    }
  }

  /** Returns `true` if the node refused `fees` for their type, and `terms` will give others. */
  learnsFrom(refusal: unknown, fees: Fees): boolean {
    // A node from before typed transactions only says that it cannot decode one.
    const typeWords = /\btyped?\b|1559|2718|legacy|london|dynamic.?fee|\brlp\b|decod/i
    if ('gasPrice' in fees || !typeWords.test(describeStall(refusal))) return false
    this.#isLegacy = true
    return true
  }
}

/** The most that a unit of gas can cost. */
export function capOf(fees: Fees): bigint {
  return 'gasPrice' in fees ? fees.gasPrice : fees.maxFeePerGas
}

function tipOf(fees: Fees): bigint {
  return 'gasPrice' in fees ? fees.gasPrice : fees.maxPriorityFeePerGas
}

/** Nodes accept a replacement only if both its fees rise by a tenth. */
function raise(fee: bigint): bigint {
  return fee + fee / 8n + 1n
}

/** Whether the market has left a transaction behind. */
export function isOutbid(own: Fees, { fees, gasPrice }: Terms): boolean {
  return capOf(own) < gasPrice || raise(capOf(own)) < capOf(fees) || raise(tipOf(own)) < tipOf(fees)
}

/** Fees that meet the market, and with which a transaction replaces one that has `own`. */
export function replacing(own: Fees, market: Fees): Fees {
  const cap = max(raise(capOf(own)), capOf(market))
  if ('gasPrice' in market) return { gasPrice: cap }
  return { maxFeePerGas: cap, maxPriorityFeePerGas: max(raise(tipOf(own)), tipOf(market)) }
}
