import type { Address, Hash } from 'viem'
import { damagedRecord, encodeRecord, scanRecords } from '../store/records.ts'
import type { Batch, Store } from '../store/store.ts'
import { toBytes, toHex } from './bytes.ts'
import type { Engine } from './evm/engine.ts'
import { keys, type PoolRecord, poolRecord } from './format.ts'
import type { Transaction } from './transaction.ts'

export type PoolChange = { add?: readonly Transaction[]; remove?: readonly Transaction[] }

/** The transactions that wait for a block: at most one for each sender and nonce. */
export class Pool {
  /** Counts the transactions that have left, so that work built on the pool knows it is stale. */
  removals = 0
  /** The size of the transactions that it holds. */
  bytes = 0
  readonly #byHash = new Map<Hash, Transaction>()
  readonly #bySender = new Map<Address, Map<bigint, Transaction>>()
  #arrivals = 0

  static async load(store: Store, engine: Engine): Promise<Pool> {
    const pool = new Pool()
    const records = await scanRecords(store, keys.poolFolder, poolRecord)
    records.sort((a, b) => a.arrival - b.arrival)
    try {
      const add = records.map((record) => engine.decodeTransaction(toBytes(record.raw), record))
      pool.apply({ add })
    } catch (cause) {
      throw damagedRecord(store, `${keys.poolFolder}…`, 'holds no transaction', cause)
    }
    pool.#arrivals = (records.at(-1)?.arrival ?? 0) + 1
    return pool
  }

  get size(): number {
    return this.#byHash.size
  }

  /** In order of arrival. */
  all(): Transaction[] {
    return [...this.#byHash.values()]
  }

  get(hash: Hash): Transaction | undefined {
    return this.#byHash.get(hash)
  }

  at(sender: Address, nonce: bigint): Transaction | undefined {
    return this.#bySender.get(sender)?.get(nonce)
  }

  /** The first nonce from `nonce` on that no transaction of `sender` has. */
  firstGap(sender: Address, nonce: bigint): bigint {
    let gap = nonce
    while (this.at(sender, gap)) gap++
    return gap
  }

  write(batch: Batch, { add = [], remove = [] }: PoolChange): void {
    for (const { hash } of remove) if (this.#byHash.has(hash)) batch.set(keys.pool(hash), undefined)
    for (const [offset, { hash, raw, from, evidence }] of add.entries()) {
      const record: PoolRecord = {
        raw: toHex(raw),
        from,
        evidence,
        arrival: this.#arrivals + offset,
      }
      batch.set(keys.pool(hash), encodeRecord(record))
    }
  }

  /** For a change whose batch has been written. */
  apply({ add = [], remove = [] }: PoolChange): void {
    for (const { hash, from, nonce, raw } of remove) {
      if (!this.#byHash.delete(hash)) continue
      this.removals++
      this.bytes -= raw.length
      const queue = this.#bySender.get(from)
      queue?.delete(nonce)
      if (queue?.size === 0) this.#bySender.delete(from)
    }
    for (const transaction of add) {
      const queue = this.#bySender.get(transaction.from) ?? new Map<bigint, Transaction>()
      this.#bySender.set(transaction.from, queue.set(transaction.nonce, transaction))
      this.#byHash.set(transaction.hash, transaction)
      this.bytes += transaction.raw.length
      this.#arrivals++
    }
  }
}
