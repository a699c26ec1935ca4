import { RLP } from '@ethereumjs/rlp'
import { LRUCache } from 'lru-cache'
import type { Address, Hash, Hex } from 'viem'
import { damagedRecord } from '../../store/records.ts'
import type { Batch, Store } from '../../store/store.ts'
import { NodeStore } from '../../trie/nodeStore.ts'
import type { Trie } from '../../trie/trie.ts'
import { keccak256 } from '../../utils/keccak.ts'
import { noBytes, toBigInt, toBytes, toHex, toWord } from '../bytes.ts'
import { keys } from '../format.ts'
import type { Pacer } from '../pacer.ts'
import { type Account, decodeAccount, emptyAccount, encodeAccount } from './account.ts'
import { FlatCache } from './flatCache.ts'

/** An account's new fields, or `undefined` to delete it, and the slots to write on its root. */
export type AccountChange = {
  account: Account | undefined
  slots: ReadonlyMap<Hex, bigint> | undefined
}

export type WholeAccount = {
  address: Address
  nonce: bigint
  balance: bigint
  code: Hex
  storage: Record<Hex, Hex>
}

type TrieEntry = [key: Uint8Array, value: Uint8Array]

const cachedCodeBytes = 4 * 1024 * 1024
const unsavedEntries = 2048

/** Enough of a hash to sort by. */
function leadOf(hash: Uint8Array): number {
  return (hash[0] ?? 0) * 256 + (hash[1] ?? 0)
}

function trieKey(key: Hex): Uint8Array {
  return keccak256(toBytes(key))
}

function decodeSlot(bytes: Uint8Array | undefined): bigint {
  return bytes ? toBigInt(RLP.decode(bytes) as Uint8Array) : 0n
}

/** Every state that the chain has had, by root. */
export class StateStore {
  readonly #store: Store
  readonly #nodes: NodeStore
  readonly #code = new LRUCache<Hash, Uint8Array>({
    maxSize: cachedCodeBytes,
    sizeCalculation: (code) => code.length + 100,
  })
  readonly #accounts = new FlatCache<Account | undefined>()
  readonly #slots = new FlatCache<bigint>()

  constructor(store: Store) {
    this.#store = store
    this.#nodes = new NodeStore(store)
  }

  /** These states, and those whose batches have been added to `unstored`. */
  beneath(unstored: Batch): StateStore {
    const store = this.#store
    return new StateStore({ ...store, get: async (key) => unstored.get(key) ?? store.get(key) })
  }

  account(stateRoot: Hash, address: Address): Promise<Account | undefined> {
    return this.#accounts.get(stateRoot, address, async () => {
      const bytes = await this.#trie(stateRoot).get(trieKey(address))
      return bytes && decodeAccount(bytes)
    })
  }

  async slot(storageRoot: Hash, slot: Hex): Promise<bigint> {
    if (storageRoot === emptyAccount.storageRoot) return 0n
    return this.#slots.get(storageRoot, slot, async () =>
      decodeSlot(await this.#trie(storageRoot).get(trieKey(slot))),
    )
  }

  async code(codeHash: Hash): Promise<Uint8Array> {
    if (codeHash === emptyAccount.codeHash) return noBytes
    const cached = this.#code.get(codeHash)
    if (cached) return cached
    const code = await this.#read(keys.code(codeHash))
    this.#code.set(codeHash, code)
    return code
  }

  /** Proves an address under a state root, or a slot under a storage root. */
  prove(root: Hash, key: Hex): Promise<Uint8Array[]> {
    return this.#trie(root).prove(trieKey(key))
  }

  async *accounts(stateRoot: Hash, pacer: Pacer): AsyncGenerator<WholeAccount> {
    for await (const [address, bytes] of this.#entries(stateRoot, pacer)) {
      const { nonce, balance, storageRoot, codeHash } = decodeAccount(bytes)
      const storage: Record<Hex, Hex> = {}
      for await (const [slot, value] of this.#entries(storageRoot, pacer))
        storage[slot] = toWord(decodeSlot(value))
      const code = toHex(await this.code(codeHash))
      yield { address, nonce, balance, code, storage }
    }
  }

  /** Adds to `batch` the state that `changes` make of `stateRoot`, and returns its root. */
  async save(
    stateRoot: Hash,
    changes: Map<Address, AccountChange>,
    batch: Batch,
    pacer?: Pacer,
  ): Promise<Hash> {
    const entries: TrieEntry[] = []
    const saved = new Map<Address, Account | undefined>()
    for (const [address, { account, slots }] of changes) {
      await pacer?.pauseIfDue()
      const after =
        account && slots
          ? {
              ...account,
              storageRoot: await this.#saveSlots(account.storageRoot, slots, batch, pacer),
            }
          : account
      const hash = trieKey(address)
      if (after && !(await this.account(stateRoot, address))) writePreimage(batch, hash, address)
      entries.push([hash, after ? encodeAccount(after) : noBytes])
      saved.set(address, after)
    }
    const root = await this.#putAll(stateRoot, entries, batch, pacer)
    this.#accounts.derive(stateRoot, root, saved)
    return root
  }

  async #saveSlots(
    before: Hash,
    slots: ReadonlyMap<Hex, bigint>,
    batch: Batch,
    pacer?: Pacer,
  ): Promise<Hash> {
    const entries: TrieEntry[] = []
    for (const [slot, value] of slots) {
      await pacer?.pauseIfDue()
      const hash = trieKey(slot)
      if (value !== 0n && (await this.slot(before, slot)) === 0n) writePreimage(batch, hash, slot)
      entries.push([hash, value === 0n ? noBytes : RLP.encode(value)])
    }
    const root = await this.#putAll(before, entries, batch, pacer)
    this.#slots.derive(before, root, slots)
    return root
  }

  /**
   * An unsaved node takes kilobytes, so a large change is saved as it goes. In key order, each
   * part of it replaces few of the nodes that the part before saved.
   */
  async #putAll(root: Hash, entries: TrieEntry[], batch: Batch, pacer?: Pacer): Promise<Hash> {
    const isLarge = entries.length > unsavedEntries
    const nodes = isLarge ? this.beneath(batch).#nodes : this.#nodes
    if (isLarge) entries.sort(([a], [b]) => leadOf(a) - leadOf(b))
    let trie = nodes.open(toBytes(root))
    for (const [index, [key, value]] of entries.entries()) {
      await pacer?.pauseIfDue()
      if (index > 0 && index % unsavedEntries === 0) trie = nodes.open(nodes.save(trie, batch))
      trie = await trie.put(key, value)
    }
    return toHex(nodes.save(trie, batch))
  }

  #trie(root: Hash): Trie {
    return this.#nodes.open(toBytes(root))
  }

  async *#entries(root: Hash, pacer: Pacer): AsyncGenerator<[key: Hex, value: Uint8Array]> {
    for await (const [hash, value] of this.#trie(root).entries()) {
      await pacer.pauseIfDue()
      yield [toHex(await this.#read(keys.preimage(toHex(hash)))), value]
    }
  }

  async #read(key: string): Promise<Uint8Array> {
    const bytes = await this.#store.get(key)
    if (!bytes) throw damagedRecord(this.#store, key, 'is missing')
    return bytes
  }
}

function writePreimage(batch: Batch, hash: Uint8Array, key: Hex): void {
  batch.set(keys.preimage(toHex(hash)), toBytes(key))
}
