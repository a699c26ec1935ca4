import { stringify } from 'viem'
import type { ChainModules } from '../hub/moduleChain/chainModule.ts'
import { packArchive } from '../store/archive.ts'
import { DamagedStorageError } from '../store/errors.ts'
import { SnapshotStore } from '../store/snapshotStore.ts'
import type { Batch, Database, Entry } from '../store/store.ts'
import { Gate } from '../utils/gate.ts'
import { loadFastKeccak } from '../utils/keccak.ts'
import { Signal } from '../utils/signal.ts'
import { ConflictingOptionsError, DevnetClosedError } from './errors.ts'
import type { NetworkEvent } from './events.ts'
import {
  checkStoredOptions,
  createManifest,
  type Manifest,
  manifestEntry,
  readManifest,
} from './manifest.ts'
import { assertModulesSupplied } from './moduleChains/modules.ts'
import { checkNetworkFile, readNetworkFile } from './networkFile.ts'
import { type NetworkOptions, resolveNetworkOptions } from './options.ts'
import { assertSameNetwork, reconcileOptions } from './reconcileOptions.ts'
import type { Runtime, Surroundings } from './runtime.ts'
import { sourcesPrefix } from './sources.ts'
import { Tenure } from './tenure.ts'

export type OpenRequest = {
  options: NetworkOptions
  /** An exported network to start from, if the database is empty. */
  from?: Uint8Array | undefined
}

/** A network in a database, from open to close. It keeps calls away while the store is swapped. */
export class Network {
  readonly events: Signal<NetworkEvent>
  readonly #database: Database
  readonly #surroundings: Surroundings
  readonly #gate = new Gate()
  /** Or why there is none. */
  #tenure: Tenure | Error

  private constructor(
    database: Database,
    tenure: Tenure,
    events: Signal<NetworkEvent>,
    surroundings: Surroundings,
  ) {
    this.#surroundings = surroundings
    this.#database = database
    this.#tenure = tenure
    this.events = events
  }

  /** Takes over `database`, and closes it if the network cannot be opened. */
  static async open(
    database: Database,
    request: OpenRequest,
    modules: ChainModules = {},
  ): Promise<Network> {
    try {
      await loadFastKeccak()
      const manifest = await prepareManifest(database, request, modules)
      assertModulesSupplied(manifest, modules)
      if (await differsFromStored(database, manifest))
        await database.write(new Map([manifestEntry(manifest)]))
      const events = new Signal<NetworkEvent>()
      const surroundings: Surroundings = { modules, emit: (event) => events.emit(event) }
      const tenure = await Tenure.open(database, manifest, surroundings)
      return new Network(database, tenure, events, surroundings)
    } catch (error) {
      await database.close()
      throw error
    }
  }

  /** Runs `task` on parts that stay in place until it ends. */
  use<result>(task: (runtime: Runtime) => result | Promise<result>): Promise<result> {
    return this.#gate.shared(async () => this.#current().run(task))
  }

  /** Like `use`, for a wait that may be endless. A revert or a close does not wait for it. */
  async watch<result>(task: (runtime: Runtime) => Promise<result>): Promise<result> {
    return (await this.#gate.shared(async () => this.#current())).run(task)
  }

  /** Like `use`, for a change that no chain announces. */
  async change<result>(task: (runtime: Runtime) => Promise<result>): Promise<result> {
    const result = await this.use(task)
    this.events.emit({ type: 'changed' })
    return result
  }

  /** Takes in the options of one more user of the same database. */
  join(request: OpenRequest): Promise<void> {
    return this.#gate.exclusive(async (calls) => {
      this.#assertOpen()
      const manifest = await prepareManifest(this.#database, request, this.#surroundings.modules)
      if (!(await differsFromStored(this.#database, manifest))) return
      await this.#stop(calls)
      await this.#reopenAfter(() => this.#database.write(new Map([manifestEntry(manifest)])))
    })
  }

  async manifest(): Promise<Manifest> {
    const manifest = await readManifest(this.#database)
    if (!manifest) throw new DamagedStorageError('it was emptied while open')
    return manifest
  }

  /** Resolves `false` if there is no such snapshot. */
  revert(id: number): Promise<boolean> {
    return this.#gate.exclusive(async (calls) => {
      const { runtime } = this.#current()
      if (!(await runtime.snapshots.has(id))) return false
      if (await this.#stop(calls))
        await runtime.revert(id).catch((error) => this.#reopenAfter(() => Promise.reject(error)))
      else
        await this.#reopenAfter(async () => (await SnapshotStore.open(this.#database)).revert(id))
      return true
    })
  }

  /** A scan sees whole batches only, so the network need not stop, nor even run. */
  async export(): Promise<Uint8Array> {
    const entries = await this.#gate.shared(async () => {
      this.#assertOpen()
      return this.#database.scan('')
    })
    return packArchive(entries)
  }

  import(bytes: Uint8Array): Promise<void> {
    return this.#gate.exclusive(async (calls) => {
      this.#assertOpen()
      const file = await readNetworkFile(bytes)
      await checkNetworkFile(file, this.#surroundings.modules)
      const { options } = await this.manifest()
      assertSameNetwork(
        resolveNetworkOptions(options),
        resolveNetworkOptions(file.manifest.options),
      )
      await this.#stop(calls)
      await this.#reopenAfter(() => this.#replaceAll(file.entries))
    })
  }

  reset(): Promise<void> {
    return this.#gate.exclusive(async (calls) => {
      this.#assertOpen()
      const manifest = createManifest((await this.manifest()).options)
      await this.#stop(calls)
      await this.#reopenAfter(async () =>
        this.#replaceAll([manifestEntry(manifest), ...(await this.#database.scan(sourcesPrefix))]),
      )
    })
  }

  close(): Promise<void> {
    return this.#gate.exclusive(async (calls) => {
      if (this.#tenure instanceof DevnetClosedError) return
      await this.#stop(calls)
      this.#replaceTenure(new DevnetClosedError())
      await this.#database.close()
    })
  }

  #current(): Tenure {
    if (this.#tenure instanceof Error) throw this.#tenure
    return this.#tenure
  }

  /** A network that failed to reopen can still be exported, replaced or reset. */
  #assertOpen(): void {
    if (this.#tenure instanceof DevnetClosedError) throw this.#tenure
  }

  /** Resolves `true` if there is a runtime that can go on. */
  async #stop(calls: Promise<unknown>): Promise<boolean> {
    return this.#tenure instanceof Error ? calls.then(() => false) : this.#tenure.stop(calls)
  }

  #replaceTenure(next: Tenure | Error): void {
    if (!(this.#tenure instanceof Error)) this.#tenure.runtime.retire()
    this.#tenure = next
  }

  async #replaceAll(entries: readonly Entry[]): Promise<void> {
    const batch: Batch = new Map()
    for (const [key] of await this.#database.scan('')) batch.set(key, undefined)
    for (const [key, value] of entries) batch.set(key, value)
    await this.#database.write(batch)
  }

  /** Changes the store under a stopped network, then opens whatever it holds, even if that failed. */
  async #reopenAfter(change: () => Promise<void>): Promise<void> {
    try {
      await change()
    } finally {
      this.#replaceTenure(
        await this.manifest()
          .then((manifest) => Tenure.open(this.#database, manifest, this.#surroundings))
          .catch((error: Error) => error),
      )
      this.events.emit({ type: 'restarted' })
    }
    this.#current()
  }
}

/** The manifest that `request` asks for. An empty database is first filled from `from`. */
async function prepareManifest(
  database: Database,
  { options, from }: OpenRequest,
  modules: ChainModules,
): Promise<Manifest> {
  const stored = await readManifest(database)
  if (stored) checkStoredOptions(stored)
  const file = from && (await readNetworkFile(from))
  if (stored && file && stored.id !== file.manifest.id)
    throw new ConflictingOptionsError(['from: the file holds another network than the store'])

  const base = stored ?? file?.manifest
  if (!base) return createManifest(options)
  const manifest = { ...base, options: reconcileOptions(base.options, options) }
  if (!stored && file) {
    await checkNetworkFile(file, modules)
    await database.write(new Map(file.entries))
  }
  return manifest
}

/** Opening must not need a write, or a full store could never be opened to be exported or reset. */
async function differsFromStored(database: Database, manifest: Manifest): Promise<boolean> {
  return stringify(manifest) !== stringify(await readManifest(database))
}
