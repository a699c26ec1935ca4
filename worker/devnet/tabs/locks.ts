/** Waits for a Web Lock. Resolves with the function that releases it. */
export function acquireLock(name: string, signal?: AbortSignal): Promise<() => void> {
  return new Promise((resolve, reject) => {
    navigator.locks
      .request(
        name,
        signal ? { signal } : {},
        () => new Promise<void>((release) => resolve(release)),
      )
      .catch(reject)
  })
}

/** Calls `onGone` once the present holder of a lock lets go, which it does by dying too. */
export function watchHolder(name: string, signal: AbortSignal, onGone: () => void): void {
  navigator.locks.request(name, { signal, mode: 'shared' }, onGone).catch(() => {})
}

/** Named after the database alone, so that two builds of an app cannot both become its writer. */
export function writerLock(persist: string): string {
  return `crossyard/database/${persist}`
}

export function presenceLock(id: string): string {
  return `crossyard/presence/${id}`
}

/** Browsers offer Web Locks to secure origins only. */
export function hasLocks(): boolean {
  return globalThis.navigator?.locks !== undefined
}
