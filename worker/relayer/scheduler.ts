import { BaseError } from 'viem'
import { nextTask } from '../utils/nextTask.ts'
import { SerialQueue } from '../utils/serialQueue.ts'
import { earliest, type Relayer } from './relayer.ts'

export type SchedulerOptions = {
  relayers: () => readonly Relayer[]
  /** The network's time, in Unix seconds. */
  now: () => bigint
  /** A paused relayer takes only the steps that it is asked for. */
  isPaused?: (relayer: Relayer) => boolean
}

/** `setTimeout` fires at once beyond this. */
const longestDelay = 2 ** 31 - 1

/** Steps relayers, one at a time, for as long as any has work. It starts stopped. */
export class Scheduler {
  readonly #options: SchedulerOptions
  readonly #steps = new SerialQueue()
  readonly #failures = new WeakMap<Relayer, string>()
  readonly #lastErrors = new WeakMap<Relayer, string>()
  #loop: Promise<void> | undefined
  #timer: ReturnType<typeof setTimeout> | undefined
  #isRunning = false
  #hasNews = false

  constructor(options: SchedulerOptions) {
    this.#options = options
  }

  start(): void {
    this.#isRunning = true
    this.wake()
  }

  /** Resolves once the step under way has ended. */
  async stop(): Promise<void> {
    this.#isRunning = false
    clearTimeout(this.#timer)
    await this.#steps.drain()
  }

  /** Something changed that a relayer may care about. */
  wake(): void {
    this.#hasNews = true
    if (this.#isRunning) this.#loop ??= this.#run()
  }

  /** Resolves once no relayer can make progress. Latencies keep their order, but take no time. */
  async settle(): Promise<void> {
    do {
      this.wake()
      await this.#loop
    } while (await this.between(async () => this.#isRunning && this.#skipLatency()))
  }

  /** Runs `work` while no relayer takes a step. */
  between<result>(work: () => Promise<result>): Promise<result> {
    return this.#steps.run(work)
  }

  /** Gives each of `relayers` one step, even while stopped. Resolves `true` if any did something. */
  async step(relayers: readonly Relayer[]): Promise<boolean> {
    const results = await Promise.all(relayers.map((one) => this.#steps.run(() => this.#try(one))))
    return results.includes(true)
  }

  /** What holds a relayer up, in plain words. */
  stalls(relayer: Relayer): string[] {
    const failure = this.#failures.get(relayer)
    return [...relayer.stalls(), ...(failure ? [failure] : [])]
  }

  lastError(relayer: Relayer): string | undefined {
    return this.#lastErrors.get(relayer)
  }

  #unpaused(): Relayer[] {
    return this.#options.relayers().filter((relayer) => !this.#options.isPaused?.(relayer))
  }

  #skipLatency(): boolean {
    const latencies = this.#unpaused().flatMap(({ latency }) => latency ?? [])
    const first = earliest(latencies.map(({ nextDue }) => nextDue))
    if (first !== undefined) latencies.find(({ nextDue }) => nextDue === first)?.skip()
    return first !== undefined
  }

  async #run(): Promise<void> {
    do {
      // Lets callers have their answers, and keeps a long backlog from starving them.
      await nextTask()
      this.#hasNews = false
      for (const relayer of this.#unpaused()) {
        // While it waited for its turn, it may have been paused or removed.
        const takeTurn = async (): Promise<boolean> =>
          this.#unpaused().includes(relayer) && this.#try(relayer)
        if (this.#isRunning && (await this.between(takeTurn))) this.#hasNews = true
      }
    } while (this.#hasNews && this.#isRunning)
    this.#loop = undefined
    if (this.#isRunning) this.#setAlarm()
  }

  async #try(relayer: Relayer): Promise<boolean> {
    this.#failures.delete(relayer)
    try {
      return await relayer.step()
    } catch (error) {
      this.#failures.set(relayer, error instanceof BaseError ? error.shortMessage : String(error))
      return false
    } finally {
      const error = this.stalls(relayer).at(-1)
      if (error) this.#lastErrors.set(relayer, error)
    }
  }

  #setAlarm(): void {
    clearTimeout(this.#timer)
    const times = this.#unpaused().flatMap((relayer) => relayer.wakeAt?.() ?? [])
    if (times.length === 0) return
    const seconds = Math.min(...times.map((time) => Number(time - this.#options.now())))
    this.#timer = setTimeout(() => this.wake(), Math.min(Math.max(seconds, 1) * 1000, longestDelay))
  }
}
