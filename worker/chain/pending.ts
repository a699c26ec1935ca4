import { SerialQueue } from '../utils/serialQueue.ts'
import type { ExecutedBlock } from './blocks/block.ts'
import type { BlockBuilder } from './blocks/builder.ts'
import type { Environment } from './evm/execution.ts'
import type { Miner, MinerParts } from './miner.ts'
import { fillBlock } from './selection.ts'

/**
 * The block that the pool would make. It grows as transactions arrive, so that estimating each of
 * many sends does not execute all the earlier ones again.
 */
export class PendingBlock {
  readonly #parts: MinerParts
  readonly #miner: Miner
  readonly #turns = new SerialQueue()
  #draft: { builder: BlockBuilder; basis: readonly unknown[] } | undefined

  constructor(parts: MinerParts, miner: Miner) {
    this.#parts = parts
    this.#miner = miner
  }

  /** The next block's header, and a state of its own with the pool's transactions applied. */
  environment(): Promise<Environment> {
    const { archive, head, pool } = this.#parts.ledger
    if (pool.size === 0) return Promise.resolve(archive.environment(this.#miner.nextHeader(), head))
    return this.#use(async ({ environment }) => ({
      ...environment,
      header: { ...environment.header, timestamp: this.#miner.nextHeader().timestamp },
      state: environment.state.fork(),
    }))
  }

  block(): Promise<ExecutedBlock> {
    this.#draft = undefined
    return this.#use(async (builder) => (await builder.seal()).block)
  }

  #use<result>(read: (builder: BlockBuilder) => Promise<result>): Promise<result> {
    return this.#turns.run(async () => {
      const { ledger, settings, clock } = this.#parts
      const { head, pool, next } = ledger
      const basis = [head, pool, pool.removals, next, settings.values, clock.offset]
      const transactions = pool.all()
      const kept = this.#draft?.basis.every((part, index) => part === basis[index]) && this.#draft
      // A builder that throws half way is not kept.
      this.#draft = undefined
      const builder = kept ? kept.builder : await this.#miner.begin()
      await fillBlock(builder, transactions)
      this.#draft = { builder, basis }
      return read(builder)
    })
  }
}
