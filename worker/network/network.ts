import { stringify } from 'viem'
import type { ChainModules } from '../hub/moduleChain/chainModule.ts'
import { packArchive } from '../store/archive.ts'
import { DamagedStorageError } from '../store/errors.ts'
import type { Batch, Database, Entry } from '../store/store.ts'
import { Gate } from '../utils/gate.ts'
import { loadFastKeccak } from '../utils/keccak.ts'
import { Signal } from '../utils/signal.ts'
import { ConflictingOptionsError, DevnetClosedError } from './errors.ts'
import type { NetworkEvent } from './events.ts'
import { createManifest, type Manifest, manifestEntry, readManifest } from './manifest.ts'
import { assertModulesSupplied } from './moduleChains/modules.ts'
import { readNetworkFile } from './networkFile.ts'
import { openRuntime } from './openRuntime.ts'
import { type NetworkOptions, resolveNetworkOptions } from './options.ts'
import { assertSameNetwork, reconcileOptions } from './reconcileOptions.ts'
import type { Runtime, Surroundings } from './runtime.ts'
import { sourcesPrefix } from './sources.ts'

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
  #runtime: Runtime | Error

  private constructor(
    database: Database,
    runtime: Runtime,
    events: Signal<NetworkEvent>,
    surroundings: Surroundings,
  ) {
    this.#surroundings = surroundings
    this.#database = database
    this.#runtime = runtime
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
      const runtime = await openRuntime(database, manifest, surroundings)
      return new Network(database, runtime, events, surroundings)
    } catch (error) {
      await database.close()
      throw error
    }
  }

  /** Runs `task` on parts that stay in place until it ends. */
  use<result>(task: (runtime: Runtime) => result | Promise<result>): Promise<result> {
    return this.#gate.shared(async () => task(this.#current()))
  }

  /** Like `use`, for a change that no chain announces. */
  async change<result>(task: (runtime: Runtime) => Promise<result>): Promise<result> {
    const result = await this.use(task)
    this.events.emit({ type: 'changed' })
    return result
  }

  /** Takes in the options of one more user of the same database. */
  join(request: OpenRequest): Promise<void> {
    return this.#gate.exclusive(async () => {
      const manifest = await prepareManifest(this.#database, request, this.#surroundings.modules)
      if (!(await differsFromStored(this.#database, manifest))) return
      await this.#restart(async () => new Map([manifestEntry(manifest)]))
    })
  }

  async manifest(): Promise<Manifest> {
    const manifest = await readManifest(this.#database)
    if (!manifest) throw new DamagedStorageError('it was emptied while open')
    return manifest
  }

  /** Resolves `false` if there is no such snapshot. */
  revert(id: number): Promise<boolean> {
    return this.#gate.exclusive(async () => {
      const runtime = this.#current()
      if (!runtime.snapshots.has(id)) return false
      await runtime.revert(id)
      return true
    })
  }

  /** A scan sees whole batches only, so the network need not stop. */
  export(): Promise<Uint8Array> {
    return this.use(async () => packArchive(await this.#database.scan('')))
  }

  import(file: Uint8Array): Promise<void> {
    return this.#gate.exclusive(async () => {
      const { manifest, entries } = await readNetworkFile(file, this.#surroundings.modules)
      assertSameNetwork(this.#current().config, resolveNetworkOptions(manifest.options))
      await this.#restart(() => this.#replacingAll(entries))
    })
  }

  reset(): Promise<void> {
    return this.#gate.exclusive(async () => {
      const manifest = createManifest((await this.manifest()).options)
      const sources = await this.#database.scan(sourcesPrefix)
      await this.#restart(() => this.#replacingAll([manifestEntry(manifest), ...sources]))
    })
  }

  close(): Promise<void> {
    return this.#gate.exclusive(async () => {
      const runtime = this.#runtime
      if (runtime instanceof DevnetClosedError) return
      this.#runtime = new DevnetClosedError()
      if (!(runtime instanceof Error)) await runtime.suspend()
      await this.#database.close()
    })
  }

  #current(): Runtime {
    if (this.#runtime instanceof Error) throw this.#runtime
    return this.#runtime
  }

  async #replacingAll(entries: readonly Entry[]): Promise<Batch> {
    const old = await this.#database.scan('')
    return new Map([...old.map(([key]) => [key, undefined] as const), ...entries])
  }

  /** Writes one batch under a stopped network, then opens whatever the database holds. */
  async #restart(prepare: () => Promise<Batch>): Promise<void> {
    await this.#current().suspend()
    try {
      await this.#database.write(await prepare())
    } finally {
      this.#runtime = await this.manifest()
        .then((manifest) => openRuntime(this.#database, manifest, this.#surroundings))
        .catch((error: Error) => error)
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
  const file = from && (await readNetworkFile(from, modules))
  if (stored && file && stored.id !== file.manifest.id)
    throw new ConflictingOptionsError(['from: the file holds another network than the store'])

  const base = stored ?? file?.manifest
  if (!base) return createManifest(options)
  const manifest = { ...base, options: reconcileOptions(base.options, options) }
  if (!stored && file) await database.write(new Map(file.entries))
  return manifest
}

/** Opening must not need a write, or a full store could never be opened to be exported or reset. */
async function differsFromStored(database: Database, manifest: Manifest): Promise<boolean> {
  return stringify(manifest) !== stringify(await readManifest(database))
}
