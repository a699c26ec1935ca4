import { InterruptedError } from './errors.ts'
import { limits } from './limits.ts'

const longestRunMs = 25

/** The requests to stop a chain's work, which its pacers heed. */
export class Interruptions {
  readonly #active = new Set<{ deadline: number }>()

  /** Work has a moment to end by itself, and then fails until the returned function is called. */
  add(): () => void {
    const interruption = { deadline: performance.now() + limits.interruptionGraceMs }
    this.#active.add(interruption)
    return () => void this.#active.delete(interruption)
  }

  throwIfDue(): void {
    for (const { deadline } of this.#active)
      if (performance.now() >= deadline) throw new InterruptedError()
  }
}

/**
 * Lets other requests in during one piece of long work. Promises alone never do: their callbacks
 * all run before the next message or timer. Short work never waits.
 */
export class Pacer {
  readonly #interruptions: Interruptions | undefined
  #runningSince = performance.now()

  constructor(interruptions?: Interruptions) {
    this.#interruptions = interruptions
  }

  /** Throws if the work is interrupted. */
  pauseIfDue(): Promise<void> | undefined {
    this.#interruptions?.throwIfDue()
    if (performance.now() - this.#runningSince < longestRunMs) return undefined
    return new Promise((resolve) => {
      setTimeout(() => {
        this.#runningSince = performance.now()
        resolve()
      })
    })
  }
}
