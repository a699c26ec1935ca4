import { CallInterruptedError } from './errors.ts'

/** Calls to another thread, which would wait for ever if it died. */
export class PendingCalls {
  readonly #interrupters = new Set<() => void>()
  #isInterrupted = false

  track<result>(method: string, call: () => Promise<result>): Promise<result> {
    if (this.#isInterrupted) return Promise.reject(new CallInterruptedError(method, false))
    return new Promise((resolve, reject) => {
      const interrupt = (): void => reject(new CallInterruptedError(method, true))
      this.#interrupters.add(interrupt)
      call()
        .then(resolve, reject)
        .finally(() => this.#interrupters.delete(interrupt))
    })
  }

  /** Fails the calls in flight, and all later ones. */
  interrupt(): void {
    this.#isInterrupted = true
    for (const interrupt of this.#interrupters) interrupt()
    this.#interrupters.clear()
  }
}
