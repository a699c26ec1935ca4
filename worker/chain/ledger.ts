import { damagedRecord, encodeRecord, readRecord } from '../store/records.ts'
import type { Batch, Store } from '../store/store.ts'
import { Signal } from '../utils/signal.ts'
import { Archive, deleteIndexes, writeBlock, writeIndexes } from './archive.ts'
import type { ExecutedBlock } from './blocks/block.ts'
import type { SealedBlock } from './blocks/builder.ts'
import type { ChainConfig, Genesis } from './config.ts'
import { RefusalError } from './errors.ts'
import type { Engine } from './evm/engine.ts'
import {
  type HeadRecord,
  headRecord,
  keys,
  type NextBlockRecord,
  nextBlockRecord,
} from './format.ts'
import { buildGenesis } from './genesis.ts'
import { Pool, type PoolChange } from './pool.ts'
import type { Transaction } from './transaction.ts'

/** Blocks that leave the chain, highest first, and blocks that join it, lowest first. */
export type Route = { removed: readonly ExecutedBlock[]; added: readonly ExecutedBlock[] }

/** One stored change. `received` holds the transactions that the chain had not seen before. */
export type LedgerEvent = Route & { received: readonly Transaction[] }

type Contents = {
  archive: Archive
  pool: Pool
  head: ExecutedBlock
  finalized: bigint
  next: NextBlockRecord
}

/** The head, the pool and the indexes. Each change is one batch, and shows once that is stored. */
export class Ledger {
  readonly committed = new Signal<LedgerEvent>()
  readonly #store: Store
  readonly #engine: Engine
  readonly #finalityDepth: number
  #contents: Contents

  private constructor(store: Store, engine: Engine, config: ChainConfig, contents: Contents) {
    this.#store = store
    this.#engine = engine
    this.#finalityDepth = config.finalityDepth
    this.#contents = contents
  }

  static async open(
    store: Store,
    engine: Engine,
    config: ChainConfig,
    genesis: () => Genesis,
  ): Promise<Ledger> {
    const archive = new Archive(store, engine)
    if (!(await store.get(keys.head))) {
      const { block, batch } = await buildGenesis(engine, archive.states, genesis())
      writeBlock(batch, block)
      writeIndexes(batch, block)
      writeHead(batch, { hash: block.hash, finalized: 0n })
      await store.write(batch)
    }
    return new Ledger(store, engine, config, await load(store, engine, archive))
  }

  get archive(): Archive {
    return this.#contents.archive
  }

  get pool(): Pool {
    return this.#contents.pool
  }

  get head(): ExecutedBlock {
    return this.#contents.head
  }

  /** The number of the highest final block. */
  get finalized(): bigint {
    return this.#contents.finalized
  }

  get next(): NextBlockRecord {
    return this.#contents.next
  }

  async reload(): Promise<void> {
    this.#contents = await load(this.#store, this.#engine, new Archive(this.#store, this.#engine))
  }

  async setNext(fields: NextBlockRecord): Promise<void> {
    const next = { ...this.next, ...fields }
    await this.#store.write(new Map([[keys.next, encodeRecord(next)]]))
    this.#contents.next = next
  }

  async changePool(change: PoolChange): Promise<void> {
    const batch: Batch = new Map()
    this.pool.write(batch, change)
    await this.#store.write(batch)
    this.pool.apply(change)
    this.committed.emit({ removed: [], added: [], received: change.add ?? [] })
  }

  /** Stores a block without making it part of the chain. */
  async keep({ block, batch }: SealedBlock): Promise<void> {
    writeBlock(batch, block)
    await this.archive.writeFork(batch, block)
    await this.#store.write(batch)
    this.archive.remember(block)
  }

  /** Stores a child of the head as the new head. Its transactions leave the pool, as do `dropped`. */
  async extend({ block, batch }: SealedBlock, dropped: readonly Transaction[]): Promise<void> {
    writeBlock(batch, block)
    // A block that only sets state leaves what was asked of the next block to the one after it.
    const next = block.edits.length > 0 ? this.next : {}
    const remove = [...block.transactions, ...dropped]
    await this.#move(block, { removed: [], added: [block] }, { remove }, next, batch)
  }

  /** The way from the head to a stored block. Refuses one that would undo a final block. */
  async routeTo(target: ExecutedBlock): Promise<Route> {
    const removed: ExecutedBlock[] = []
    const added: ExecutedBlock[] = []
    for (let ours = this.head, theirs = target; ours.hash !== theirs.hash; ) {
      if (theirs.header.number > ours.header.number) {
        added.push(theirs)
        theirs = await this.archive.parentOf(theirs)
      } else if (ours.header.number > this.finalized) {
        removed.push(ours)
        ours = await this.archive.parentOf(ours)
      } else throw new RefusalError(`A reorg cannot undo block ${ours.header.number}: it is final.`)
    }
    return { removed, added: added.reverse() }
  }

  /** Makes a stored block the head. Transactions of blocks that leave are pooled or discarded. */
  async switchTo(target: ExecutedBlock, orphans: 'pool' | 'discard'): Promise<void> {
    const route = await this.routeTo(target)
    const state = this.archive.stateAfter(target)
    const isSpent = async ({ from, nonce }: Transaction): Promise<boolean> =>
      nonce < (await state.account(from)).nonce

    const change = { add: [] as Transaction[], remove: [] as Transaction[] }
    for (const pooled of this.pool.all()) if (await isSpent(pooled)) change.remove.push(pooled)
    for (const block of orphans === 'pool' ? route.removed.toReversed() : [])
      for (const orphan of block.transactions)
        if (!this.pool.at(orphan.from, orphan.nonce) && !(await isSpent(orphan)))
          change.add.push(orphan)

    const batch: Batch = new Map()
    for (const block of route.removed) await this.archive.writeFork(batch, block)
    await this.#move(target, route, change, {}, batch)
  }

  async #move(
    head: ExecutedBlock,
    route: Route,
    change: PoolChange,
    next: NextBlockRecord,
    batch: Batch,
  ): Promise<void> {
    const deepEnough = Number(head.header.number) - this.#finalityDepth
    const finalized = deepEnough > this.finalized ? BigInt(deepEnough) : this.finalized
    for (const block of route.removed) deleteIndexes(batch, block)
    for (const block of route.added) writeIndexes(batch, block)
    writeHead(batch, { hash: head.hash, finalized })
    if (next !== this.next && Object.keys(this.next).length > 0) batch.set(keys.next, undefined)
    this.pool.write(batch, change)
    await this.#store.write(batch)

    const mined = route.added.flatMap(({ transactions }) => transactions)
    const received = [...mined.filter(({ hash }) => !this.pool.get(hash)), ...(change.add ?? [])]
    this.archive.remember(head)
    this.pool.apply(change)
    this.#contents = { ...this.#contents, head, finalized, next }
    this.committed.emit({ ...route, received })
  }
}

function writeHead(batch: Batch, record: HeadRecord): void {
  batch.set(keys.head, encodeRecord(record))
}

async function load(store: Store, engine: Engine, archive: Archive): Promise<Contents> {
  const [record, next = {}, pool] = await Promise.all([
    readRecord(store, keys.head, headRecord),
    readRecord(store, keys.next, nextBlockRecord),
    Pool.load(store, engine),
  ])
  if (!record) throw damagedRecord(store, keys.head, 'is missing')
  return {
    archive,
    pool,
    next,
    head: await archive.block(record.hash),
    finalized: record.finalized,
  }
}
