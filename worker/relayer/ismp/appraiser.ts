import type { Hash } from 'viem'
import { getChainClient } from '../../../sdk/clients/clients.ts'
import {
  type Delivery,
  earnsFee,
  estimateDelivery,
  gasPriceOf,
  priceDelivery,
  readFee,
  shortfallOf,
} from '../../../sdk/ismp/relay/price.ts'
import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import { min } from '../../../sdk/utils/bigints.ts'
import { boundedCache } from '../../utils/boundedCache.ts'
import type { Stalls } from './stalls.ts'
import type { Task } from './worklist.ts'

/** Weighs fees against costs. Gas is estimated again only when the fee or the callback has changed. */
export class Appraiser {
  readonly #estimates = boundedCache<Hash, { situation: string; delivery: Delivery }>(10_000)
  /** By chain and message: the gas price below which an unprofitable one is worth another look. */
  readonly #bids = new Map<number, Map<Hash, bigint>>()

  /** How much more a task must pay to meet `margin`. Steps that earn nothing are done for nothing. */
  async shortfall(
    view: NetworkView,
    { message, step, gas: callbackGas }: Task & { gas: bigint },
    margin: number,
  ): Promise<bigint> {
    if (margin === 0 || message.sourceChainId === undefined || !earnsFee(view, message, step))
      return 0n
    const fee = await readFee(view, message)
    const situation = `${callbackGas}/${fee}`
    const known = this.#estimates.get(message.id)
    const delivery =
      known?.situation === situation
        ? known.delivery
        : await estimateDelivery(view, message, step, callbackGas)
    this.#estimates.set(message.id, { situation, delivery })
    const shortfall = shortfallOf(
      fee,
      await priceDelivery(view, message, step.chainId, delivery),
      margin,
    )
    if (shortfall > 0n && fee > 0n) {
      const gasPrice = await gasPriceOf(view, step.chainId)
      // Generous by more than the headroom in a shortfall, so that the first paying price is not missed.
      const bid = (gasPrice * fee * 103n) / ((fee + shortfall) * 100n)
      const bids = this.#bids.get(step.chainId) ?? new Map<Hash, bigint>()
      this.#bids.set(step.chainId, bids.set(message.id, min(bid, gasPrice - 1n)))
    }
    return shortfall
  }

  /** The unprofitable messages that cheaper gas may have made worth their fee. */
  async review(view: NetworkView, stalls: Stalls): Promise<Hash[]> {
    const ids: Hash[] = []
    for (const [chainId, bids] of this.#bids) {
      const { name } = getChainClient(view.clients, chainId).chain
      const gasPrice = await stalls.guard(name, () => gasPriceOf(view, chainId))
      for (const [id, bid] of bids)
        if (gasPrice !== undefined && gasPrice <= bid && bids.delete(id)) ids.push(id)
    }
    return ids
  }

  keepOnly(isOpen: (id: Hash) => boolean): void {
    for (const [chainId, bids] of this.#bids) {
      for (const id of bids.keys()) if (!isOpen(id)) bids.delete(id)
      if (bids.size === 0) this.#bids.delete(chainId)
    }
  }
}
