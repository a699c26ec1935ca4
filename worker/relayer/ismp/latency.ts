import { earliest } from '../relayer.ts'
import type { Task } from './worklist.ts'

/** Holds each task back from the moment when a relayer first wants to do it. */
export class Latency {
  #dueTimes = new Map<string, bigint>()
  #now = 0n

  /** When the next task that is held back falls due. */
  get nextDue(): bigint | undefined {
    return earliest([...this.#dueTimes.values()].filter((due) => due > this.#now))
  }

  /** Those of `tasks` that have waited `seconds`. Tasks that are no longer listed are forgotten. */
  pass<task extends Task>(tasks: readonly task[], now: bigint, seconds: number): task[] {
    const known = this.#dueTimes
    const latest = now + BigInt(seconds)
    this.#dueTimes = new Map()
    this.#now = now
    return tasks.filter(({ message, step }) => {
      const key = `${message.id}/${step.type}`
      const due = earliest([known.get(key), latest]) ?? latest
      this.#dueTimes.set(key, due)
      return due <= now
    })
  }

  /** Lets the next tasks go without their wait. */
  skip(): void {
    const next = this.nextDue
    for (const [key, due] of this.#dueTimes) if (due === next) this.#dueTimes.set(key, 0n)
  }
}
