const longestRunMs = 25

/**
 * Lets other requests in during one piece of long work. Promises alone never do: their callbacks
 * all run before the next message or timer. Short work never waits.
 */
export class Pacer {
  #runningSince = performance.now()

  pauseIfDue(): Promise<void> | undefined {
    if (performance.now() - this.#runningSince < longestRunMs) return undefined
    return new Promise((resolve) => {
      setTimeout(() => {
        this.#runningSince = performance.now()
        resolve()
      })
    })
  }
}
