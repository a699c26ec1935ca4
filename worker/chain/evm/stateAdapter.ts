import type { AccountFields, StateManagerInterface } from '@ethereumjs/common'
import { Account, type Address } from '@ethereumjs/util'
import { toBigInt, toBytes, toHex, toUnpaddedBytes } from '../bytes.ts'
import { emptyAccount } from '../state/account.ts'
import type { State } from '../state/state.ts'

function notOffered(): never {
  throw new Error('The EVM has no say over state roots.')
}

/** Shows a `State` to ethereumjs. */
export class StateAdapter implements StateManagerInterface {
  #state: State
  #disguised: Address | undefined
  readonly #originalSlots = new Map<string, Uint8Array>()

  constructor(state: State) {
    this.#state = state
  }

  /**
   * Starts a run on `state`. The first look at `sender` shows no code, which gets a contract past
   * the library's EIP-3607 check: whether it may send was decided before.
   */
  begin(state: State, sender?: Address): void {
    this.#state = state
    this.#disguised = sender
    this.#originalSlots.clear()
  }

  readonly originalStorageCache = {
    get: async (address: Address, slot: Uint8Array): Promise<Uint8Array> => {
      const key = toHex(address.bytes) + toHex(slot)
      const value = this.#originalSlots.get(key) ?? (await this.getStorage(address, slot))
      this.#originalSlots.set(key, value)
      return value
    },
    clear: (): void => this.#originalSlots.clear(),
  }

  async getAccount(address: Address): Promise<Account | undefined> {
    const isDisguised = this.#disguised?.equals(address)
    if (isDisguised) this.#disguised = undefined
    const account = await this.#state.findAccount(toHex(address.bytes))
    if (!account) return undefined
    const { codeHash } = isDisguised ? emptyAccount : account
    const { nonce, balance, storageRoot } = account
    return new Account(nonce, balance, toBytes(storageRoot), toBytes(codeHash))
  }

  /** Code and storage change through their own methods alone. */
  async putAccount(address: Address, account?: Account): Promise<void> {
    if (!account) return this.deleteAccount(address)
    const { nonce, balance } = account
    return this.#state.update(toHex(address.bytes), { nonce, balance })
  }

  /** The library deletes touched accounts that look empty, and destroyed ones, which have a nonce. */
  async deleteAccount(address: Address): Promise<void> {
    const key = toHex(address.bytes)
    if ((await this.#state.account(key)).nonce > 0n) this.#state.delete(key)
    else await this.#state.deleteIfEmpty(key)
  }

  async modifyAccountFields(address: Address, { nonce, balance }: AccountFields): Promise<void> {
    const before = await this.#state.account(toHex(address.bytes))
    await this.putAccount(address, new Account(nonce ?? before.nonce, balance ?? before.balance))
  }

  putCode(address: Address, code: Uint8Array): Promise<void> {
    // The library passes a view of the EVM's memory.
    return this.#state.setCode(toHex(address.bytes), code.slice())
  }

  getCode(address: Address): Promise<Uint8Array> {
    return this.#state.code(toHex(address.bytes))
  }

  async getCodeSize(address: Address): Promise<number> {
    return (await this.getCode(address)).length
  }

  async getStorage(address: Address, slot: Uint8Array): Promise<Uint8Array> {
    return toUnpaddedBytes(await this.#state.slot(toHex(address.bytes), toHex(slot)))
  }

  putStorage(address: Address, slot: Uint8Array, value: Uint8Array): Promise<void> {
    return this.#state.setSlot(toHex(address.bytes), toHex(slot), toBigInt(value))
  }

  clearStorage(address: Address): Promise<void> {
    return this.#state.clearStorage(toHex(address.bytes))
  }

  async checkpoint(): Promise<void> {
    this.#state.checkpoint()
  }

  async commit(): Promise<void> {
    this.#state.commit()
  }

  async revert(): Promise<void> {
    this.#state.revert()
  }

  readonly getStateRoot = notOffered
  readonly setStateRoot = notOffered
  readonly hasStateRoot = notOffered
  readonly clearCaches = notOffered
  readonly shallowCopy = notOffered
}
