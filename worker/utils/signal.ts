/** One kind of event and its listeners. */
export class Signal<event = void> {
  readonly #listeners = new Set<(event: event) => void>()

  /** Returns the function that unsubscribes. */
  subscribe(listener: (event: event) => void): () => void {
    this.#listeners.add(listener)
    return () => {
      this.#listeners.delete(listener)
    }
  }

  /** Resolves with the next event. */
  next(): Promise<event> {
    return new Promise((resolve) => {
      const unsubscribe = this.subscribe((event) => {
        unsubscribe()
        resolve(event)
      })
    })
  }

  emit(event: event): void {
    for (const listener of [...this.#listeners]) listener(event)
  }
}
