import { Signal } from '../utils/signal.ts'
import { DevnetUnresponsiveError, type Silent } from './errors.ts'

export type WatchdogOptions = {
  who: Silent
  patienceSeconds: number
  /** Asks for a sign of life, which `hear` then gets. */
  ping(): void
  onRecovery(): void
}

const tickMs = 250
const ticksPerSecond = 1000 / tickMs
/** What a call waits in any case, so that one made just as the other side wakes gets through. */
const leastTicks = 2

type Wait = { ticks: number; fail(): void }

/**
 * Fails the calls to another thread while that is frozen or blocked. A busy one answers pings, since
 * long work lets its event loop turn. Silence is counted in our own ticks and not by the clock, so
 * that our own freeze, or the machine's sleep, is not blamed on it.
 */
export class Watchdog {
  readonly #options: WatchdogOptions
  readonly #waits = new Set<Wait>()
  readonly #heard = new Signal()
  #heardAt = Number.NEGATIVE_INFINITY
  #silentTicks = 0
  #timer: ReturnType<typeof setInterval> | undefined

  constructor(options: WatchdogOptions) {
    this.#options = options
  }

  hear(): void {
    const wasStalled = this.#isStalled
    this.#silentTicks = 0
    this.#heardAt = performance.now()
    this.#heard.emit()
    if (wasStalled) this.#options.onRecovery()
  }

  /** Sends only to a thread that has just been heard, so that little is left to run when one wakes. */
  async send<result>(method: string, call: () => Promise<result>): Promise<result> {
    let heard = Promise.resolve()
    if (performance.now() - this.#heardAt > tickMs) {
      heard = this.#heard.next()
      this.#options.ping()
    }
    await this.wait(method, heard)
    return this.wait(method, call(), true)
  }

  wait<result>(method: string, promise: Promise<result>, mayHaveRun = false): Promise<result> {
    const { who, patienceSeconds } = this.#options
    this.#timer ??= setInterval(() => this.#tick(), tickMs)
    return new Promise((resolve, reject) => {
      const fail = (): void =>
        reject(new DevnetUnresponsiveError(who, patienceSeconds, method, mayHaveRun))
      const wait = { ticks: 0, fail }
      this.#waits.add(wait)
      promise.then(resolve, reject).finally(() => this.#waits.delete(wait))
    })
  }

  get #isStalled(): boolean {
    return this.#silentTicks >= this.#options.patienceSeconds * ticksPerSecond
  }

  #tick(): void {
    if (this.#waits.size === 0) {
      clearInterval(this.#timer)
      this.#timer = undefined
      return
    }
    if (++this.#silentTicks % ticksPerSecond === 0) this.#options.ping()
    for (const wait of this.#waits)
      if (++wait.ticks >= leastTicks && this.#isStalled && this.#waits.delete(wait)) wait.fail()
  }
}
