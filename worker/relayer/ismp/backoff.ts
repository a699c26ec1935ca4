import { LRUCache } from 'lru-cache'
import type { Hash } from 'viem'

/**
 * For callbacks that pass in simulation and fail in the block. A first failure may be the fault of a
 * neighbour in the batch. After that each one doubles the blocks to wait, so an idle chain stays idle.
 */
export class Backoff {
  readonly #failures = new LRUCache<Hash, { count: number; blockNumber: bigint }>({ max: 10_000 })

  noteFailure(id: Hash, blockNumber: bigint): void {
    this.#failures.set(id, { count: (this.#failures.get(id)?.count ?? 0) + 1, blockNumber })
  }

  /** The block that the chain must reach before the next try, if there is such a wait. */
  notBefore(id: Hash): bigint | undefined {
    const failure = this.#failures.get(id)
    return failure && failure.count > 1
      ? failure.blockNumber + 2n ** BigInt(failure.count)
      : undefined
  }
}
