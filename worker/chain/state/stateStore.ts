import { RLP } from '@ethereumjs/rlp'
import { LRUCache } from 'lru-cache'
import type { Address, Hash, Hex } from 'viem'
import type { Batch, Store } from '../../store/store.ts'
import { NodeStore } from '../../trie/nodeStore.ts'
import type { Trie } from '../../trie/trie.ts'
import { boundedCache } from '../../utils/boundedCache.ts'
import { keccak256 } from '../../utils/keccak.ts'
import { noBytes, toBigInt, toBytes, toHex, toWord } from '../bytes.ts'
import { DamagedChainError } from '../errors.ts'
import { keys } from '../format.ts'
import { Pacer } from '../pacer.ts'
import { type Account, decodeAccount, emptyAccount, encodeAccount } from './account.ts'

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

const cachedCodeBytes = 4 * 1024 * 1024
const cachedValues = 2048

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
  // By root and key. What a root holds never changes, so these never go stale.
  readonly #accounts = boundedCache<string, Account | 'absent'>(cachedValues)
  readonly #slots = boundedCache<string, bigint>(cachedValues)

  constructor(store: Store) {
    this.#store = store
    this.#nodes = new NodeStore(store)
  }

  async account(stateRoot: Hash, address: Address): Promise<Account | undefined> {
    const id = stateRoot + address
    let account = this.#accounts.get(id)
    if (!account) {
      const bytes = await this.#trie(stateRoot).get(trieKey(address))
      account = bytes ? decodeAccount(bytes) : 'absent'
      this.#accounts.set(id, account)
    }
    return account === 'absent' ? undefined : account
  }

  async slot(storageRoot: Hash, slot: Hex): Promise<bigint> {
    if (storageRoot === emptyAccount.storageRoot) return 0n
    const id = storageRoot + slot
    let value = this.#slots.get(id)
    if (value === undefined) {
      value = decodeSlot(await this.#trie(storageRoot).get(trieKey(slot)))
      this.#slots.set(id, value)
    }
    return value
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

  async *accounts(stateRoot: Hash): AsyncGenerator<WholeAccount> {
    for await (const [address, bytes] of this.#entries(stateRoot)) {
      const { nonce, balance, storageRoot, codeHash } = decodeAccount(bytes)
      const storage: Record<Hex, Hex> = {}
      for await (const [slot, value] of this.#entries(storageRoot))
        storage[slot] = toWord(decodeSlot(value))
      const code = toHex(await this.code(codeHash))
      yield { address, nonce, balance, code, storage }
    }
  }

  /** Adds to `batch` the state that `changes` make of `stateRoot`, and returns its root. */
  async save(stateRoot: Hash, changes: Map<Address, AccountChange>, batch: Batch): Promise<Hash> {
    let state = this.#trie(stateRoot)
    for (const [address, { account, slots = [] }] of changes) {
      let encoded = noBytes
      if (account) {
        let storage = this.#trie(account.storageRoot)
        for (const [slot, value] of slots)
          storage = await put(storage, slot, value === 0n ? noBytes : RLP.encode(value), batch)
        encoded = encodeAccount({
          ...account,
          storageRoot: toHex(this.#nodes.save(storage, batch)),
        })
      }
      state = await put(state, address, encoded, batch)
    }
    return toHex(this.#nodes.save(state, batch))
  }

  #trie(root: Hash): Trie {
    return this.#nodes.open(toBytes(root))
  }

  async *#entries(root: Hash): AsyncGenerator<[key: Hex, value: Uint8Array]> {
    const pacer = new Pacer()
    for await (const [hash, value] of this.#trie(root).entries()) {
      await pacer.pauseIfDue()
      yield [toHex(await this.#read(keys.preimage(toHex(hash)))), value]
    }
  }

  async #read(key: string): Promise<Uint8Array> {
    const bytes = await this.#store.get(key)
    if (!bytes) throw new DamagedChainError(`The chain's store lacks ${key}.`)
    return bytes
  }
}

async function put(trie: Trie, key: Hex, value: Uint8Array, batch: Batch): Promise<Trie> {
  const hash = trieKey(key)
  const isNew = value.length > 0 && !(await trie.get(hash))
  if (isNew) batch.set(keys.preimage(toHex(hash)), toBytes(key))
  return trie.put(hash, value)
}
