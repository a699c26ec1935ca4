import type { Client } from 'viem'
import { findChainClient, resolveClients } from './clients.ts'
import { findWatcher } from './watchNetwork.ts'

/** A client with the devnet's own transport, for a wallet that reaches a devnet by any other. */
export function findDevnetClient(client: Client): Client | undefined {
  const named = client.chain && findChainClient(resolveClients(client, {}), client.chain.id)
  return [client, named].find((one) => one && findWatcher(one))
}

/**
 * Tells apart networks that have the same chain ids: a devnet by its watcher, and a node on this machine
 * by its port. A public chain is one network whichever provider serves it.
 */
export function networkOf(client: Client): unknown {
  const devnet = findDevnetClient(client)
  if (devnet) return findWatcher(devnet)
  return /\/\/(?:localhost|127\.0\.0\.1|\[::1\])(:\d+)/.exec(client.transport.url ?? '')?.[1]
}
