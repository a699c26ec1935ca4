import { concatBytes } from '@noble/hashes/utils.js'
import * as v from 'valibot'
import { SerialQueue } from '../utils/serialQueue.ts'
import * as field from './fields.ts'
import { damagedRecord, encodeRecord, readRecord, writeRecord } from './records.ts'
import { type Batch, type Entry, numberKey, type Store, substore } from './store.ts'

const indexSchema = v.pipe(
  v.object({ nextId: field.count, live: v.array(field.count) }),
  v.check(
    ({ nextId, live }) => live.every((id, position) => id < (live[position + 1] ?? nextId)),
    'expected rising ids',
  ),
)
const labelSchema = v.object({ name: v.optional(v.string()), time: v.optional(v.bigint()) })

type Index = v.InferOutput<typeof indexSchema>
type Label = v.InferOutput<typeof labelSchema>

const wasAbsent = Uint8Array.of(0)
const wasPresent = Uint8Array.of(1)

function undoPrefix(id: number): string {
  return `undo/${numberKey(id)}/`
}

/** What an entry of the undo log restores, and for which snapshot. */
export function readUndoEntry([undoKey, record]: Entry): {
  id: number
  key: string
  value: Uint8Array | undefined
} {
  const [, digits, key] = /^undo\/([0-9a-f]{16})\/(data\/.+)$/.exec(undoKey) ?? []
  const isPresent = record[0] === wasPresent[0]
  if (!key || !(isPresent || (record.length === 1 && record[0] === wasAbsent[0])))
    throw damagedRecord({}, undoKey, 'is malformed')
  return { id: Number(`0x${digits}`), key, value: isPresent ? record.subarray(1) : undefined }
}

function labelKey(id: number): string {
  return `labels/${numberKey(id)}`
}

/**
 * A store that can go back. While a snapshot is live, the first write to each key also records the
 * old value, in the same batch. So a snapshot is free, and a revert costs what changed since.
 *
 * Layout: `data/<key>`; `undo/<id>/data/<key>`, which is 0x00 or 0x01 ‖ old value; `labels/<id>`;
 * and `snapshots`.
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
    const index = await readRecord(base, 'snapshots', indexSchema)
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
  snapshot(label: Label = {}): Promise<number> {
    return this.#writes.run(async () => {
      const { nextId, live } = this.#index
      const batch: Batch = new Map([[labelKey(nextId), encodeRecord(label)]])
      await this.#commit(batch, { nextId: nextId + 1, live: [...live, nextId] })
      return nextId
    })
  }

  has(id: number): Promise<boolean> {
    return this.#writes.run(async () => this.#index.live.includes(id))
  }

  /** Oldest first. */
  list(): Promise<(Label & { id: number })[]> {
    return this.#writes.run(() =>
      Promise.all(this.#index.live.map(async (id) => ({ id, ...(await this.#label(id)) }))),
    )
  }

  /** Resolves `false` if there is no such snapshot. */
  rename(id: number, name: string | undefined): Promise<boolean> {
    return this.#writes.run(async () => {
      if (!this.#index.live.includes(id)) return false
      await writeRecord(this.#base, labelKey(id), { ...(await this.#label(id)), name })
      return true
    })
  }

  /** Frees one snapshot, and changes no data. Resolves `false` if there is no such snapshot. */
  release(id: number): Promise<boolean> {
    return this.#writes.run(async () => {
      if (!this.#index.live.includes(id)) return false
      const { nextId, live } = this.#index
      const batch: Batch = new Map([[labelKey(id), undefined]])
      const records = await this.#base.scan(undoPrefix(id))
      for (const [undoKey] of records) batch.set(undoKey, undefined)

      // The snapshot before it takes over the old values of the keys that it has not seen change.
      const heir = live[live.indexOf(id) - 1]
      if (heir !== undefined) {
        const inherited = (key: string): string => key.replace(undoPrefix(id), undoPrefix(heir))
        const own = await this.#base.getMany(records.map(([key]) => inherited(key)))
        for (const [position, [key, record]] of records.entries())
          if (!own[position]) batch.set(inherited(key), record)
      }
      await this.#commit(batch, { nextId, live: live.filter((other) => other !== id) })
      return true
    })
  }

  /** Restores the snapshot in one batch, and frees it and all later ones. */
  revert(id: number): Promise<void> {
    return this.#writes.run(async () => {
      const { nextId, live } = this.#index
      const batch: Batch = new Map()
      // Newest first, so that a key ends with its oldest value.
      for (const undone of live.filter((other) => other >= id).reverse()) {
        batch.set(labelKey(undone), undefined)
        for (const entry of await this.#base.scan(undoPrefix(undone))) {
          const { key, value } = readUndoEntry(entry)
          batch.set(entry[0], undefined).set(key, value)
        }
      }
      await this.#commit(batch, { nextId, live: live.filter((other) => other < id) })
    })
  }

  #label(id: number): Promise<Label | undefined> {
    return readRecord(this.#base, labelKey(id), labelSchema)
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
