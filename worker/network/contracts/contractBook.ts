import * as v from 'valibot'
import type { Address, Hash } from 'viem'
import * as field from '../../store/fields.ts'
import { encodeRecord, scanRecords } from '../../store/records.ts'
import type { Store } from '../../store/store.ts'
import { SerialQueue } from '../../utils/serialQueue.ts'
import { abiSchema } from './abiSchema.ts'

/** Some code at some address, on whichever chain. */
export type Placement = { address: Address; codeHash: Hash }

const entrySchema = v.object({
  address: field.address,
  codeHash: field.hash,
  /** A higher one was added later. */
  order: field.count,
  name: v.string(),
  /** As JSON, so that no caller can change a stored one. */
  abi: v.pipe(
    v.string(),
    v.check((text) => v.is(abiSchema, JSON.parse(text)), 'expected an ABI'),
  ),
  sources: v.array(v.tuple([v.string(), v.string()])),
})

export type BookEntry = v.InferOutput<typeof entrySchema>
export type Description = Pick<BookEntry, 'name' | 'abi' | 'sources'>

const prefix = 'contracts/'

function keyOf({ address, codeHash }: Placement): string {
  return `${prefix}${address.slice(2)}-${codeHash.slice(2)}`.toLowerCase()
}

/**
 * What the user has said of contracts. It lies outside snapshots: an entry describes code at an
 * address, and the chains say whether that code is there, after a revert and a reorg alike.
 */
export class ContractBook {
  readonly #store: Store
  readonly #entries: Map<string, BookEntry>
  readonly #writes = new SerialQueue()

  private constructor(store: Store, entries: readonly BookEntry[]) {
    this.#store = store
    this.#entries = new Map(entries.map((entry) => [keyOf(entry), entry]))
  }

  static async open(store: Store): Promise<ContractBook> {
    return new ContractBook(store, await scanRecords(store, prefix, entrySchema))
  }

  /** Newest first. */
  all(): BookEntry[] {
    return [...this.#entries.values()].sort((a, b) => b.order - a.order)
  }

  get(placement: Placement): BookEntry | undefined {
    return this.#entries.get(keyOf(placement))
  }

  add(placements: readonly Placement[], description: Description): Promise<void> {
    return this.#writes.run(async () => {
      const order = (this.all()[0]?.order ?? 0) + 1
      const entries = placements.map((placement) => ({ ...placement, ...description, order }))
      await this.#store.write(new Map(entries.map((entry) => [keyOf(entry), encodeRecord(entry)])))
      for (const entry of entries) this.#entries.set(keyOf(entry), entry)
    })
  }

  remove(isChosen: (placement: Placement) => boolean): Promise<void> {
    return this.#writes.run(async () => {
      const keys = this.all().filter(isChosen).map(keyOf)
      await this.#store.write(new Map(keys.map((key) => [key, undefined])))
      for (const key of keys) this.#entries.delete(key)
    })
  }
}
