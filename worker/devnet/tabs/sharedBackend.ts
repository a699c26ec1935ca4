import type { ChainModules } from '../../hub/moduleChain/chainModule.ts'
import { DevnetClosedError } from '../../network/errors.ts'
import { readManifest } from '../../network/manifest.ts'
import { Network, type OpenRequest } from '../../network/network.ts'
import type { Target } from '../../network/router.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import { StorageFailedError, StorageUnavailableError } from '../../store/errors.ts'
import { openIndexedDbStore } from '../../store/indexedDbStore.ts'
import type { Database } from '../../store/store.ts'
import { SerialQueue } from '../../utils/serialQueue.ts'
import { Signal } from '../../utils/signal.ts'
import type { Backend, BackendEvent } from '../backend.ts'
import { CallInterruptedError } from '../errors.ts'
import { connectToNetwork } from '../localBackend.ts'
import { unlessBlocked } from '../storageObstacle.ts'
import { Watchdog } from '../watchdog.ts'
import { follow } from './follower.ts'
import { lead } from './leader.ts'
import { acquireLock, hasLocks, writerLock } from './locks.ts'
import { type GroupMessage, openGroupChannel } from './messages.ts'

/** Methods that are safe to run twice, so a change of leader need not fail them. */
const repeatable =
  /^(eth_(get(?!Filter)|call$|estimateGas|blockNumber|chainId|accounts|gasPrice|maxPriority|feeHistory|fill|subscribe)|net_|web3_|debug_trace|ismp_query|anvil_get|(id|config|now|settle|export|relayers\.(list|isPaused)|(snapshots|contracts|sources)\.list|contracts\.(get|add|remove)|sources\.(set|remove)|snapshots\.rename)$)/

/**
 * A network that all tabs with the same database share. The holder of a Web Lock runs it, and is its
 * only writer. The others call that tab, and queue for the lock so that one takes over when it goes.
 * They never take the lock from a silent leader, which may wake in the middle of a write.
 */
export class SharedBackend implements Backend {
  readonly #persist: string
  readonly #onEvent: (event: BackendEvent) => void
  readonly #modules: ChainModules
  readonly #group: BroadcastChannel
  readonly #transitions = new SerialQueue()
  readonly #settled = new Signal()
  readonly #closing = new AbortController()
  readonly #watchdog = new Watchdog({
    who: 'leader',
    patienceSeconds: 7,
    ping: () => this.#ping(),
    // Queries that failed meanwhile read again.
    onRecovery: () => this.#onEvent({ type: 'changed' }),
  })
  #request: OpenRequest
  #hasOpened = false
  #hasLock = false
  #leader: string | undefined
  /** `undefined` between leaders. An error is final. */
  #current: Backend | Error | undefined

  private constructor(
    persist: string,
    request: OpenRequest,
    onEvent: (event: BackendEvent) => void,
    modules: ChainModules,
  ) {
    this.#persist = persist
    this.#request = request
    this.#onEvent = onEvent
    this.#modules = modules
    this.#group = openGroupChannel(persist)
    this.#group.onmessage = ({ data }: MessageEvent<GroupMessage>) => {
      if (data.type !== 'who-leads') this.#watchdog.hear()
      if (data.type === 'leading' && data.leader !== this.#leader) this.#follow(data.leader)
    }
    this.#ping()
    acquireLock(writerLock(persist), this.#closing.signal).then(
      (release) => this.#lead(release),
      (cause: unknown) =>
        this.#end(new StorageUnavailableError('Web Locks are refused here', cause)),
    )
  }

  static async open(
    persist: string,
    request: OpenRequest,
    onEvent: (event: BackendEvent) => void,
    modules: ChainModules,
  ): Promise<Backend> {
    if (!hasLocks()) throw new StorageUnavailableError('its worker has no Web Locks')
    const backend = new SharedBackend(persist, request, onEvent, modules)
    await backend.#watchdog.wait('createDevnet', backend.#ready()).catch(async (error: unknown) => {
      await backend.close()
      throw error
    })
    return backend
  }

  async call(target: Target, request: RpcRequest): Promise<unknown> {
    for (;;) {
      const backend = await this.#watchdog.wait(request.method, this.#ready())
      try {
        return await this.#watchdog.send(request.method, () => backend.call(target, request))
      } catch (error) {
        if (!(error instanceof CallInterruptedError)) throw error
        if (error.mayHaveRun && !repeatable.test(request.method)) throw error
      }
    }
  }

  close(): Promise<void> {
    const ended = this.#end(new DevnetClosedError())
    // The end waits its turn, which a join with a silent leader would hold up.
    this.#closing.abort()
    return ended
  }

  #ping(): void {
    if (this.#hasLock || this.#closing.signal.aborted) this.#watchdog.hear()
    else this.#group.postMessage({ type: 'who-leads' } satisfies GroupMessage)
  }

  async #ready(): Promise<Backend> {
    while (!this.#current) await this.#settled.next()
    if (this.#current instanceof Error) throw this.#current
    return this.#current
  }

  #follow(leader: string): void {
    this.#leader = leader
    let isGone = false
    const onLeaderGone = (): void => {
      isGone = true
      if (this.#leader === leader && !(this.#current instanceof Error)) this.#current = undefined
    }
    void this.#switchTo(async () => {
      const { signal } = this.#closing
      const onMessage = (): void => this.#watchdog.hear()
      const listeners = { onEvent: this.#onEvent, onMessage, onLeaderGone }
      const backend = await follow(leader, this.#request, listeners, signal).catch(
        (error: unknown) => {
          if (!isGone && !signal.aborted) throw error
        },
      )
      return isGone || !backend ? undefined : backend
    })
  }

  async #lead(releaseLock: () => void): Promise<void> {
    this.#leader = undefined
    this.#hasLock = true
    this.#watchdog.hear()
    this.#group.onmessage = ({ data }: MessageEvent<GroupMessage>) => {
      if (data.type === 'who-leads' && !this.#current)
        this.#group.postMessage({ type: 'starting' } satisfies GroupMessage)
    }
    await this.#switchTo(async () => {
      const network = await Network.open(await this.#openDatabase(), this.#request, this.#modules)
      const connection = connectToNetwork(network, this.#onEvent)
      const stopLeading = await lead(this.#persist, network)
      return {
        call: connection.call,
        async close() {
          await connection.close()
          await network.close()
          stopLeading()
          releaseLock()
        },
      }
    })
    if (this.#current instanceof Error) await this.#transitions.drain().then(releaseLock)
  }

  /** A leader that has lost its database resigns, or a reloaded tab would only join it again. */
  async #openDatabase(): Promise<Database> {
    const lost = new StorageFailedError(new Error('Its database was cleared, or taken from it.'))
    const opening = openIndexedDbStore(this.#persist, () => void this.#end(lost))
    try {
      const database = await unlessBlocked(this.#persist, opening)
      // A tab that takes over must not put a new network in place of the one that it knew.
      if (this.#hasOpened && !(await readManifest(database))) throw lost
      return database
    } catch (error) {
      // Also one that opens only after we have given up.
      opening.then((database) => database.close()).catch(() => {})
      throw error
    }
  }

  #switchTo(connect: () => Promise<Backend | undefined>): Promise<void> {
    return this.#transitions.run(async () => {
      if (this.#current instanceof Error) return
      await this.#replace(undefined)
      const next = await connect().catch((error: Error) => error)
      if (!next) return
      await this.#replace(next)
      // The stored network has this tab's options now, or newer ones from another tab.
      this.#request = { options: {} }
      this.#hasOpened = true
      if (!(next instanceof Error)) this.#onEvent({ type: 'restarted' })
    })
  }

  #end(reason: Error): Promise<void> {
    return this.#transitions.run(async () => {
      if (!(this.#current instanceof Error)) await this.#replace(reason)
    })
  }

  async #replace(next: Backend | Error | undefined): Promise<void> {
    const previous = this.#current
    this.#current = next
    if (next instanceof Error) {
      this.#closing.abort()
      this.#group.close()
    }
    if (previous && !(previous instanceof Error)) await previous.close()
    this.#settled.emit()
    if (next instanceof Error) this.#onEvent({ type: 'closed' })
  }
}
