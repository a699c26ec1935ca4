import { readRecord, writeRecord } from '../store/records.ts'
import type { Store } from '../store/store.ts'
import type { ChainConfig } from './config.ts'
import { keys, type SettingsRecord, settingsRecord } from './format.ts'

export type MiningMode = NonNullable<SettingsRecord['mining']>

/** What a developer has set on a chain. It survives a restart, and a revert leaves it alone. */
export class Settings {
  readonly #store: Store
  readonly #defaultMining: MiningMode
  #values: SettingsRecord = {}

  constructor(store: Store, { blockTime }: ChainConfig) {
    this.#store = store
    this.#defaultMining = blockTime || 'auto'
  }

  get values(): Readonly<SettingsRecord> {
    return this.#values
  }

  get mining(): MiningMode {
    return this.#values.mining ?? this.#defaultMining
  }

  async reload(): Promise<void> {
    this.#values = (await readRecord(this.#store, keys.settings, settingsRecord)) ?? {}
  }

  async update(changes: SettingsRecord): Promise<void> {
    const values = { ...this.#values, ...changes }
    await writeRecord(this.#store, keys.settings, values)
    this.#values = values
  }
}
