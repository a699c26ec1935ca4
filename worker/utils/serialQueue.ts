/** Runs tasks one at a time, in order. A task that fails does not hold up the next. */
export class SerialQueue {
  #tail: Promise<unknown> = Promise.resolve()

  run<result>(task: () => Promise<result>): Promise<result> {
    const result = this.#tail.then(task)
    this.#tail = result.catch(() => {})
    return result
  }

  /** Resolves once every task queued so far has ended. */
  async drain(): Promise<void> {
    await this.#tail
  }
}
