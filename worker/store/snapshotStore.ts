import { concatBytes } from '@noble/hashes/utils.js'
import { SerialQueue } from '../utils/serialQueue.ts'
import { encodeRecord, readRecord } from './records.ts'
import { type Batch, type Entry, numberKey, type Store, substore } from './store.ts'

type Index = { nextId: number; live: number[] }

const wasAbsent = Uint8Array.of(0)
const wasPresent = Uint8Array.of(1)

function undoPrefix(id: number): string {
  return `undo/${numberKey(id)}/`
}

/**
 * A store that can go back. While a snapshot is live, the first write to each key also records the
 * old value, in the same batch. So a snapshot is free, and a revert costs what changed since.
 *
 * Layout: `data/<key>`; `undo/<id>/data/<key>`, which is 0x00 or 0x01 ‖ old value; `snapshots`.
 */
export class SnapshotStore implements Store {
  readonly prefix = 'data/'
  readonly #base: Store
  readonly #data: Store
  readonly #writes = new SerialQueue()
  #index: Index

  private constructor(base: Store, index: Index) {
    this.#base = base
    this.#data = substore(base, 'data')
    this.#index = index
  }

  static async open(base: Store): Promise<SnapshotStore> {
    const index = await readRecord<Index>(base, 'snapshots')
    return new SnapshotStore(base, index ?? { nextId: 1, live: [] })
  }

  get(key: string): Promise<Uint8Array | undefined> {
    return this.#data.get(key)
  }

  getMany(keys: readonly string[]): Promise<(Uint8Array | undefined)[]> {
    return this.#data.getMany(keys)
  }

  scan(prefix: string): Promise<Entry[]> {
    return this.#data.scan(prefix)
  }

  write(batch: Batch): Promise<void> {
    const changes: Batch = new Map([...batch].map(([key, value]) => [`data/${key}`, value]))
    return this.#writes.run(async () => {
      const newest = this.#index.live.at(-1)
      if (newest !== undefined) await this.#recordOldValues(changes, undoPrefix(newest))
      await this.#base.write(changes)
    })
  }

  /** Ids are never used twice. */
  snapshot(): Promise<number> {
    return this.#writes.run(async () => {
      const { nextId, live } = this.#index
      await this.#commit(new Map(), { nextId: nextId + 1, live: [...live, nextId] })
      return nextId
    })
  }

  has(id: number): boolean {
    return this.#index.live.includes(id)
  }

  /** Restores the snapshot in one batch, and frees it and all later ones. */
  revert(id: number): Promise<void> {
    return this.#writes.run(async () => {
      const { nextId, live } = this.#index
      const batch: Batch = new Map()
      // Newest first, so that a key ends with its oldest value.
      for (const prefix of live
        .filter((other) => other >= id)
        .reverse()
        .map(undoPrefix)) {
        for (const [undoKey, record] of await this.#base.scan(prefix)) {
          batch.set(undoKey, undefined)
          batch.set(undoKey.slice(prefix.length), record[0] ? record.slice(1) : undefined)
        }
      }
      await this.#commit(batch, { nextId, live: live.filter((other) => other < id) })
    })
  }

  async #recordOldValues(changes: Batch, prefix: string): Promise<void> {
    const keys = [...changes.keys()]
    const values = await this.#base.getMany([...keys, ...keys.map((key) => prefix + key)])
    for (const [position, key] of keys.entries()) {
      const old = values[position]
      const isRecorded = values[keys.length + position] !== undefined
      if (!isRecorded) changes.set(prefix + key, old ? concatBytes(wasPresent, old) : wasAbsent)
    }
  }

  async #commit(batch: Batch, index: Index): Promise<void> {
    await this.#base.write(batch.set('snapshots', encodeRecord(index)))
    this.#index = index
  }
}
