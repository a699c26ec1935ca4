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

  /** Runs alone. */
  exclusive<result>(task: () => Promise<result>): Promise<result> {
    const result = Promise.all([this.#lastExclusive, ...this.#shared]).then(task)
    this.#lastExclusive = result.catch(() => {})
    return result
  }
}
