import type { Client } from 'viem'
import { assertClients, type Clients } from './clients.ts'

/** A transport may offer this, so that nothing needs to poll it. The devnet's does. */
export type WatchChanges = (onChange: () => void) => () => void

/** Calls `onChange` whenever any of the chains may have changed. Returns the function that stops. */
export function watchNetwork(clients: Clients, onChange: () => void): () => void {
  assertClients(clients)
  const watcherOf = ({ transport }: Client): WatchChanges | undefined => transport.watchChanges
  // The clients of one network share one watcher.
  const stops = [...new Set(clients.map(watcherOf))].map((watch) => watch?.(onChange))
  const intervals = clients.filter((client) => !watcherOf(client)).map((one) => one.pollingInterval)
  const timer = intervals.length > 0 ? setInterval(onChange, Math.min(...intervals)) : undefined
  return () => {
    clearInterval(timer)
    for (const stop of stops) stop?.()
  }
}
