import { DevnetClosedError } from '../network/errors.ts'
import type { Target } from '../network/router.ts'
import { RpcError, rpcErrorCodes } from '../rpc/errors.ts'
import type { RpcRequest } from '../rpc/handler.ts'
import { Signal } from '../utils/signal.ts'
import type { Backend, BackendEvent, BackendRequest, OpenBackend } from './backend.ts'
import { DevnetUnresponsiveError } from './errors.ts'

/** The caller's end of a backend. It opens on first use, and calls made meanwhile wait for it. */
export class Link {
  readonly events = new Signal<BackendEvent>()
  readonly #open: () => Promise<Backend>
  #backend: Promise<Backend> | undefined
  #closing: Promise<void> | undefined

  constructor(open: OpenBackend, request: BackendRequest) {
    this.#open = () => open(request, (event) => this.#emit(event))
  }

  async call(target: Target, request: RpcRequest): Promise<unknown> {
    if (this.#closing) throw new DevnetClosedError()
    if (typeof request?.method !== 'string')
      throw new RpcError(rpcErrorCodes.invalidRequest, 'A request needs a "method" string.')
    this.#backend ??= this.#open().catch((error: unknown) => {
      // This failure passes, so the next call tries again.
      if (error instanceof DevnetUnresponsiveError) this.#backend = undefined
      throw error
    })
    return (await this.#backend).call(target, request)
  }

  /** Fires on any change, and on closing too, so that no watcher waits for ever. */
  readonly watchChanges = (onChange: () => void): (() => void) =>
    this.events.subscribe(({ type }) => {
      if (type !== 'subscription' && type !== 'console') onChange()
    })

  close(): Promise<void> {
    this.#closing ??= (async () => {
      const backend = await this.#backend?.catch(() => undefined)
      await backend?.close()
      this.#emit({ type: 'closed' })
    })()
    return this.#closing
  }

  /** In process, a user's listener runs inside the chain's commit, which it must not break. */
  #emit(event: BackendEvent): void {
    try {
      this.events.emit(event)
    } catch (error) {
      queueMicrotask(() => {
        throw error
      })
    }
  }
}
