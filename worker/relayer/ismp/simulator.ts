import type { Address, Hash } from 'viem'
import { getBlockNumber } from 'viem/actions'
import { type ChainClient, getChainClient } from '../../../sdk/clients/clients.ts'
import { type CallbackTask, simulateCallback } from '../../../sdk/ismp/relay/hostSteps.ts'
import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import type { IsmpWaitReason } from '../../../sdk/ismp/status.ts'
import { boundedCache } from '../../utils/boundedCache.ts'

const max = 10_000
/** A callback may depend on the time, so a result is trusted for at most this many seconds. */
const resultLife = 10n

/** Decides whether a callback is worth a transaction, and remembers those that were not. */
export class Simulator {
  /** The gas or the failure of each simulation, with the state of the chain in which it holds. */
  readonly #results = boundedCache<Hash, { situation: string; result: bigint | IsmpWaitReason }>(
    max,
  )
  /** Failures in a block, of callbacks that had passed in simulation. */
  readonly #failures = boundedCache<Hash, { count: number; blockNumber: bigint }>(max)

  /** Resolves with the callback's gas, or throws why it is not worth sending. */
  async simulate(view: NetworkView, task: CallbackTask, relayer: Address): Promise<bigint> {
    const { id } = task.message
    const client = getChainClient(view.clients, task.step.chainId)
    await this.#assertRested(client, id)

    const { now } = await view.hubChain()
    const situation = `${task.step.type}/${await view.headHash(client)}/${now / resultLife}`
    const known = this.#results.get(id)
    const result =
      known?.situation === situation ? known.result : await simulateCallback(view, task, relayer)
    this.#results.set(id, { situation, result })
    if (typeof result === 'bigint') return result
    throw new Error(result.description)
  }

  noteFailure(id: Hash, blockNumber: bigint): void {
    this.#failures.set(id, { count: (this.#failures.get(id)?.count ?? 0) + 1, blockNumber })
  }

  /**
   * A first failure may be the fault of a neighbour in the batch. After that each one doubles the
   * blocks to wait, so that an idle chain stays idle.
   */
  async #assertRested(client: ChainClient, id: Hash): Promise<void> {
    const failure = this.#failures.get(id)
    if (!failure || failure.count === 1) return
    const nextTry = failure.blockNumber + 2n ** BigInt(failure.count)
    if ((await getBlockNumber(client)) >= nextTry) return
    throw new Error(
      `Its callback passes in simulation, but failed on ${client.chain.name}. The next try is at block ${nextTry}.`,
    )
  }
}
