import type { Hash } from 'viem'
import {
  type Delivery,
  earnsFee,
  estimateDelivery,
  priceDelivery,
  readFee,
  shortfallOf,
} from '../../../sdk/ismp/relay/price.ts'
import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import { boundedCache } from '../../utils/boundedCache.ts'
import type { Task } from './worklist.ts'

/** Weighs fees against costs. Gas is estimated again only when the fee or the callback has changed. */
export class Appraiser {
  readonly #estimates = boundedCache<Hash, { situation: string; delivery: Delivery }>(10_000)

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
    return shortfallOf(fee, await priceDelivery(view, message, step.chainId, delivery), margin)
  }
}
