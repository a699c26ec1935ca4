import { bytesToHex, concat, type Hash, type Hex, hexToBytes, stringToHex } from 'viem'
import type { HubEvent, HubEvidence } from '../../sdk/ismp/hubSchema.ts'
import * as field from '../store/fields.ts'
import { damagedRecord, encodeRecord, parseRecord, type RecordSchema } from '../store/records.ts'
import type { Batch, Store } from '../store/store.ts'
import { appendLeaf, type MmrNodes } from '../trie/mmr.ts'
import type { Trie } from '../trie/trie.ts'
import type { RuntimeConfig } from './config.ts'

/** All that a call can change. */
type Changes = { trie: Trie; leafCount: number; aside: Batch; events: HubEvent[] }

type StateOptions = {
  config: RuntimeConfig
  store: Store
  trie: Trie
  leafCount: number
  now: bigint
  evidence: HubEvidence
}

/** The key of an entry in the state trie: the name of its map in ASCII, then its id. */
export function stateKey(map: string, id: Hex): Hex {
  return concat([stringToHex(map), id])
}

/**
 * A chain's state as one call sees and changes it. Nothing reaches the store until the runtime seals
 * it into a block. The trie is provable and holds commitments; whole messages are kept aside.
 */
export class State {
  readonly config: RuntimeConfig
  readonly now: bigint
  /** The block and call that are being run. */
  readonly evidence: HubEvidence
  readonly mmr: MmrNodes
  readonly #store: Store
  #changes: Changes

  constructor({ config, store, trie, leafCount, now, evidence }: StateOptions) {
    this.config = config
    this.now = now
    this.evidence = evidence
    this.#store = store
    this.#changes = { trie, leafCount, aside: new Map(), events: [] }
    this.mmr = {
      get: async (level, index) => {
        const hash = await this.getAside(`mmr/${level}/${index}`, field.hash)
        if (!hash) throw damagedRecord(store, `mmr/${level}/${index}`, 'is missing')
        return hash
      },
      set: (level, index, hash) => this.setAside(`mmr/${level}/${index}`, hash),
    }
  }

  get changes(): Readonly<Changes> {
    return this.#changes
  }

  async get(key: Hex): Promise<Hex | undefined> {
    const value = await this.#changes.trie.get(hexToBytes(key))
    return value && bytesToHex(value)
  }

  /** An empty value deletes the key. */
  set(key: Hex, value: Hex): Promise<void> {
    return this.#put(key, hexToBytes(value))
  }

  async getRecord<record>(key: Hex, schema: RecordSchema<record>): Promise<record | undefined> {
    const value = await this.#changes.trie.get(hexToBytes(key))
    return value && parseRecord(this.#store, `${key} of the state trie`, value, schema)
  }

  setRecord(key: Hex, record: unknown): Promise<void> {
    return this.#put(key, encodeRecord(record))
  }

  async getAside<record>(key: string, schema: RecordSchema<record>): Promise<record | undefined> {
    const value = this.#changes.aside.get(key) ?? (await this.#store.get(key))
    return value && parseRecord(this.#store, key, value, schema)
  }

  setAside(key: string, record: unknown): void {
    this.#changes.aside.set(key, encodeRecord(record))
  }

  /** Resolves with the leaf's index. */
  async appendLeaf(commitment: Hash): Promise<bigint> {
    await appendLeaf(this.mmr, this.#changes.leafCount, commitment)
    return BigInt(this.#changes.leafCount++)
  }

  emit(event: HubEvent): void {
    this.#changes.events.push(event)
  }

  /** Undoes all that `work` did if it throws. */
  async atomically<result>(work: () => Promise<result>): Promise<result> {
    const before = this.#changes
    this.#changes = { ...before, aside: new Map(before.aside), events: [...before.events] }
    try {
      return await work()
    } catch (error) {
      this.#changes = before
      throw error
    }
  }

  async #put(key: Hex, value: Uint8Array): Promise<void> {
    this.#changes.trie = await this.#changes.trie.put(hexToBytes(key), value)
  }
}
