import type { Client } from 'viem'
import { assertClients, type Clients } from './clients.ts'

/** A transport may offer this, so that nothing needs to poll it. The devnet's does. */
export type WatchChanges = (onChange: () => void) => () => void

export function findWatcher({ transport }: Client): WatchChanges | undefined {
  return transport.watchChanges
}

/** Calls `onChange` whenever any of the chains may have changed. Returns the function that stops. */
export function watchNetwork(clients: Clients, onChange: () => void): () => void {
  assertClients(clients)
  // The clients of one network share one watcher.
  const stops = [...new Set(clients.map(findWatcher))].map((watch) => watch?.(onChange))
  const intervals = clients
    .filter((client) => !findWatcher(client))
    .map((one) => one.pollingInterval)
  const timer = intervals.length > 0 ? setInterval(onChange, Math.min(...intervals)) : undefined
  return () => {
    clearInterval(timer)
    for (const stop of stops) stop?.()
  }
}
