import { BaseError } from 'viem'
import { nextTask } from '../utils/nextTask.ts'
import { SerialQueue } from '../utils/serialQueue.ts'
import type { Relayer } from './relayer.ts'

export type RelayerReport = {
  name: string
  /** What holds it up, in plain words. Empty if nothing does. */
  stalls: readonly string[]
}

export type SchedulerOptions = {
  relayers: () => readonly Relayer[]
  /** The network's time, in Unix seconds. */
  now: () => bigint
}

/** `setTimeout` fires at once beyond this. */
const longestDelay = 2 ** 31 - 1

/** Steps relayers, one at a time, for as long as any has work. It starts stopped. */
export class Scheduler {
  readonly #options: SchedulerOptions
  readonly #steps = new SerialQueue()
  readonly #failures = new WeakMap<Relayer, string>()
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

  /** Resolves once no relayer can make progress. */
  async settle(): Promise<void> {
    this.wake()
    await this.#loop
  }

  /** Gives each of `relayers` one step, even while stopped. Resolves `true` if any did something. */
  async step(relayers: readonly Relayer[]): Promise<boolean> {
    const results = await Promise.all(relayers.map((one) => this.#steps.run(() => this.#try(one))))
    return results.includes(true)
  }

  report(): RelayerReport[] {
    return this.#options.relayers().map((relayer) => {
      const failure = this.#failures.get(relayer)
      return { name: relayer.name, stalls: [...relayer.stalls(), ...(failure ? [failure] : [])] }
    })
  }

  async #run(): Promise<void> {
    do {
      // Lets callers have their answers, and keeps a long backlog from starving them.
      await nextTask()
      this.#hasNews = false
      for (const relayer of this.#options.relayers())
        if (this.#isRunning && (await this.step([relayer]))) this.#hasNews = true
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
    }
  }

  #setAlarm(): void {
    clearTimeout(this.#timer)
    const times = this.#options.relayers().flatMap((relayer) => relayer.wakeAt?.() ?? [])
    if (times.length === 0) return
    const seconds = Math.min(...times.map((time) => Number(time - this.#options.now())))
    this.#timer = setTimeout(() => this.wake(), Math.min(Math.max(seconds, 1) * 1000, longestDelay))
  }
}
