import type { Address, Hash, Hex } from 'viem'
import type { Batch } from '../../store/store.ts'
import { hashOf } from '../bytes.ts'
import { keys } from '../format.ts'
import type { Pacer } from '../pacer.ts'
import { type Account, emptyAccount } from './account.ts'
import type { AccountChange, StateStore } from './stateStore.ts'

/**
 * Flat changes over a stored state, with checkpoints. Nothing is hashed or stored until `save`.
 * A changed account keeps the storage root that its changed slots lie over.
 */
export class State {
  readonly #store: StateStore
  readonly #root: Hash
  #accounts = new Map<Address, Account | undefined>()
  #slots = new Map<Address, Map<Hex, bigint>>()
  #code = new Map<Hash, Uint8Array>()
  readonly #undoLog: (() => void)[] = []
  readonly #checkpoints: number[] = []

  constructor(store: StateStore, root: Hash) {
    this.#store = store
    this.#root = root
  }

  /** A state that starts equal to this one and changes apart from it. */
  fork(): State {
    const fork = new State(this.#store, this.#root)
    fork.#accounts = new Map(this.#accounts)
    fork.#slots = new Map([...this.#slots].map(([address, slots]) => [address, new Map(slots)]))
    fork.#code = new Map(this.#code)
    return fork
  }

  /** `undefined` if the account does not exist. */
  async findAccount(address: Address): Promise<Account | undefined> {
    if (this.#accounts.has(address)) return this.#accounts.get(address)
    return this.#store.account(this.#root, address)
  }

  async account(address: Address): Promise<Account> {
    return (await this.findAccount(address)) ?? emptyAccount
  }

  async code(address: Address): Promise<Uint8Array> {
    const { codeHash } = await this.account(address)
    return this.#code.get(codeHash) ?? this.#store.code(codeHash)
  }

  async slot(address: Address, slot: Hex): Promise<bigint> {
    const written = this.#slots.get(address)?.get(slot)
    if (written !== undefined) return written
    const { storageRoot } = await this.account(address)
    return this.#store.slot(storageRoot, slot)
  }

  async update(address: Address, fields: Partial<Account>): Promise<void> {
    const before = await this.findAccount(address)
    const after = { ...(before ?? emptyAccount), ...fields }
    if (!before || !isSame(before, after)) this.#set(this.#accounts, address, after)
  }

  async setCode(address: Address, code: Uint8Array): Promise<void> {
    const codeHash = hashOf(code)
    if (code.length > 0) this.#set(this.#code, codeHash, code)
    await this.update(address, { codeHash })
  }

  async setSlot(address: Address, slot: Hex, value: bigint): Promise<void> {
    if (!this.#accounts.get(address))
      this.#set(this.#accounts, address, await this.account(address))
    const slots = this.#slots.get(address) ?? this.#set(this.#slots, address, new Map())
    this.#set(slots, slot, value)
  }

  async clearStorage(address: Address): Promise<void> {
    this.#set(this.#slots, address, new Map())
    await this.update(address, { storageRoot: emptyAccount.storageRoot })
  }

  delete(address: Address): void {
    this.#set(this.#slots, address, new Map())
    this.#set(this.#accounts, address, undefined)
  }

  /**
   * EIP-161's clearing of a touched account. It spares one with storage, as anvil does: only a
   * developer can have put that there.
   */
  async deleteIfEmpty(address: Address): Promise<void> {
    const account = await this.account(address)
    const slots = [...(this.#slots.get(address)?.values() ?? [])]
    if (isSame(account, emptyAccount) && slots.every((value) => value === 0n)) this.delete(address)
  }

  checkpoint(): void {
    this.#checkpoints.push(this.#undoLog.length)
  }

  /** Keeps the changes since the last checkpoint. */
  commit(): void {
    this.#checkpoints.pop()
    if (this.#checkpoints.length === 0) this.#undoLog.length = 0
  }

  /** Undoes the changes since the last checkpoint. */
  revert(): void {
    for (const undo of this.#undoLog.splice(this.#checkpoints.pop() ?? 0).reverse()) undo()
  }

  /** Adds this state to `batch` and returns its root. */
  save(batch: Batch, pacer?: Pacer): Promise<Hash> {
    for (const [hash, code] of this.#code) batch.set(keys.code(hash), code)
    const changes = new Map<Address, AccountChange>()
    for (const [address, account] of this.#accounts)
      changes.set(address, { account, slots: this.#slots.get(address) })
    return this.#store.save(this.#root, changes, batch, pacer)
  }

  #set<key, value>(map: Map<key, value>, key: key, value: value): value {
    if (this.#checkpoints.length > 0) {
      const previous = map.get(key) as value
      this.#undoLog.push(map.has(key) ? () => map.set(key, previous) : () => map.delete(key))
    }
    map.set(key, value)
    return value
  }
}

function isSame(a: Account, b: Account): boolean {
  return (
    a.nonce === b.nonce &&
    a.balance === b.balance &&
    a.codeHash === b.codeHash &&
    a.storageRoot === b.storageRoot
  )
}
