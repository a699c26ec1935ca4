import * as v from 'valibot'
import type { WalletOptions, WalletStorage } from './types.ts'

const stateSchema = v.object({
  isConnected: v.optional(v.boolean()),
  chainId: v.optional(v.number()),
  account: v.optional(v.string()),
})

type WalletState = v.InferOutput<typeof stateSchema>

/** What a wallet keeps over reloads. Blocked, full or garbled storage only makes it forget. */
export class WalletMemory {
  readonly #storage: WalletStorage | null | undefined
  readonly #key: string
  #state: WalletState = {}

  constructor({ storage, storageKey = 'crossyard.wallet' }: WalletOptions) {
    this.#key = storageKey
    try {
      this.#storage = storage === undefined ? globalThis.window?.localStorage : storage
      this.#state = v.parse(stateSchema, JSON.parse(this.#storage?.getItem(storageKey) ?? '{}'))
    } catch {}
  }

  get state(): Readonly<WalletState> {
    return this.#state
  }

  update(changes: WalletState): void {
    this.#state = { ...this.#state, ...changes }
    try {
      this.#storage?.setItem(this.#key, JSON.stringify(this.#state))
    } catch {}
  }
}
