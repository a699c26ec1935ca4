import { setTimeout as sleep } from 'node:timers/promises'
import { custom, type Transport } from 'viem'
import type { RpcRequest } from '../../rpc/handler.ts'
import { describeError } from '../describeError.ts'
import { isLag, NodeFault, retriesOf, retryDelays } from './faults.ts'
import { type PostOptions, post } from './post.ts'

export type Request = (request: RpcRequest) => Promise<unknown>

export type ConnectionOptions = PostOptions & {
  /** Tried in turn, while the one in use is out. */
  urls: readonly URL[]
  /** Throws if a node is not the one that we expect. It runs first, and again after each outage. */
  check(request: Request): Promise<unknown>
  /** Stands between a request and the node. */
  through?(request: RpcRequest, send: Request): Promise<unknown>
}

const firstRest = 250
const longestRest = 30_000
/** After this many answers, a node's earlier outages no longer count against it. */
const answersToRecover = 50

export function transportOf(request: Request): Transport {
  return custom({ request }, { retryCount: 0 })
}

/** Repeats a request that fails by a passing fault. Every request of a relayer is safe to repeat. */
async function retrying(request: RpcRequest, attempt: () => Promise<unknown>): Promise<unknown> {
  const tries = new Map<string, number>()
  for (;;)
    try {
      return await attempt()
    } catch (error) {
      const retries = retriesOf(request, error)
      const count = tries.get(retries) ?? 0
      const delay = retryDelays[retries][count]
      if (delay === undefined) throw error
      tries.set(retries, count + 1)
      await sleep(delay)
    }
}

/** For a command that has no next round: waits up to `seconds` for a node that has answered before. */
export function waitingOut(seconds: number, signal: AbortSignal, send: Request): Request {
  let hasAnswered = false
  return async (request) => {
    for (const deadline = Date.now() + seconds * 1000; ; await sleep(firstRest))
      try {
        const result = await send(request)
        hasAnswered = true
        return result
      } catch (error) {
        const mayPass = isLag(error) || (error instanceof NodeFault && error.isOutage)
        if (!mayPass || !hasAnswered || signal.aborted || Date.now() > deadline) throw error
      }
  }
}

/**
 * The way to one chain's nodes. During an outage requests fail at once, with its reason, so that other
 * chains are not kept waiting. Meanwhile it tries the nodes by itself, ever less often.
 */
export class Connection {
  readonly #options: ConnectionOptions
  #opening: Promise<void> | undefined
  #state: { url: URL } | { outage: NodeFault } = { outage: new NodeFault('Not connected.') }
  /** Milliseconds. A node that passes its check and then fails again does not reset it. */
  #rest = firstRest
  #answers = 0

  constructor(options: ConnectionOptions) {
    this.#options = options
  }

  /** Why the chain is out of reach, if it is. */
  get outage(): string | undefined {
    return 'outage' in this.#state ? this.#state.outage.shortMessage : undefined
  }

  /** Resolves once it has tried the nodes, whatever came of that. */
  open(): Promise<void> {
    this.#opening ??= this.#connect(this.#options.urls)
    return this.#opening
  }

  readonly request: Request = async (request) => {
    await this.open()
    const state = this.#state
    if ('outage' in state) throw state.outage
    const send: Request = (one) => this.#send(state.url, one)
    try {
      const result = await (this.#options.through?.(request, send) ?? send(request))
      if (++this.#answers === answersToRecover) this.#rest = firstRest
      return result
    } catch (error) {
      if (!(error instanceof NodeFault)) throw error
      // A log query may have failed for its width alone. Its caller tries a narrower one.
      const mayBeTooWide = request.method === 'eth_getLogs' && error.retries !== 'rateLimit'
      const isOutage = error.isOutage && !mayBeTooWide
      if (isOutage && this.#state === state) this.#beginOutage(state.url, error)
      throw error
    }
  }

  #send(url: URL, request: RpcRequest): Promise<unknown> {
    return retrying(request, () => post(url, request, this.#options))
  }

  #beginOutage(failed: URL, outage: NodeFault): void {
    this.#answers = 0
    this.#state = { outage }
    this.#connectLater([...this.#options.urls.filter((url) => url !== failed), failed])
  }

  async #connect(urls: readonly URL[]): Promise<void> {
    for (const url of urls)
      try {
        await this.#options.check((request) => this.#send(url, request))
        this.#state = { url }
        return
      } catch (error) {
        this.#state = { outage: new NodeFault(describeError(error), { isOutage: true }) }
      }
    this.#connectLater(urls)
  }

  #connectLater(urls: readonly URL[]): void {
    if (this.#options.signal.aborted) return
    setTimeout(() => void this.#connect(urls), this.#rest).unref()
    this.#rest = Math.min(this.#rest * 2, longestRest)
  }
}
