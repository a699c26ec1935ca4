import { setMaxListeners } from 'node:events'

/** Aborts at the first Ctrl-C or SIGTERM, so that a command can wind down. A second one ends it. */
export function interruption(): AbortSignal {
  const controller = new AbortController()
  // Each request under way listens.
  setMaxListeners(0, controller.signal)
  const interrupt = (): void => {
    if (controller.signal.aborted) process.exit(130)
    controller.abort()
  }
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt)
  return controller.signal
}

export function untilAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve()
    signal.addEventListener('abort', () => resolve(), { once: true })
  })
}
