import * as field from '../../store/fields.ts'
import { encodeRecord, readRecord } from '../../store/records.ts'
import type { Batch, Store } from '../../store/store.ts'

/** Reading this many blocks again after a restart is cheaper than a write for each. */
const unsavedBlocks = 256n

/** The next block of a chain that a reader has yet to see. */
export class Cursor {
  readonly #store: Store
  readonly #key: string
  #next: bigint
  #saved: bigint

  private constructor(store: Store, key: string, next: bigint) {
    this.#store = store
    this.#key = key
    this.#next = next
    this.#saved = next
  }

  static async open(store: Store, chain: number | string, firstBlock = 0n): Promise<Cursor> {
    const key = `cursor/${chain}`
    return new Cursor(store, key, (await readRecord(store, key, field.uint64)) ?? firstBlock)
  }

  get next(): bigint {
    return this.#next
  }

  /** Moves past `lastSeen`, in one write with what was found up to there. */
  async pass(lastSeen: bigint, found: Batch = new Map()): Promise<void> {
    const next = lastSeen + 1n
    if (next <= this.#next) return
    if (found.size > 0 || next - this.#saved >= unsavedBlocks) {
      await this.#store.write(new Map(found).set(this.#key, encodeRecord(next)))
      this.#saved = next
    }
    this.#next = next
  }
}
