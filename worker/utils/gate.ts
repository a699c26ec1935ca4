/** A readers-writer lock that admits tasks in the order in which they come. */
export class Gate {
  #lastExclusive: Promise<unknown> = Promise.resolve()
  readonly #shared = new Set<Promise<unknown>>()

  /** Runs beside other shared tasks. */
  shared<result>(task: () => Promise<result>): Promise<result> {
    const result = this.#lastExclusive.then(task)
    const leave = (): void => void this.#shared.delete(ended)
    const ended = result.then(leave, leave)
    this.#shared.add(ended)
    return result
  }

  /**
   * Holds up all later tasks. It runs alone once `earlier`, the shared tasks before it, has
   * resolved, so it can first see whether it has anything to do.
   */
  exclusive<result>(task: (earlier: Promise<unknown>) => Promise<result>): Promise<result> {
    const earlier = Promise.all(this.#shared)
    const result = this.#lastExclusive.then(() => task(earlier))
    this.#lastExclusive = result.catch(() => {})
    return result
  }
}
