import type { Clients } from '../../clients/clients.ts'
import { findWatcher } from '../../clients/watchNetwork.ts'
import { getHubClient } from '../contracts.ts'
import type { YarTx } from '../yarTx.ts'

/** Fees that a send will lock, and that the hub's balances do not show yet. */
export type Claim = { yarTx: YarTx; amount: bigint }

/** Sends that this program has begun and no chain shows yet, each with its devnet if it has one. */
const unmined = new Map<Claim, unknown>()

/** Runs `send`, which gets the same payer's earlier claims, and holds `claim` until it has ended. */
export async function withClaim<result>(
  clients: Clients,
  claim: Claim,
  send: (earlier: Claim[]) => Promise<result>,
): Promise<result> {
  // All devnets have the same chain ids and accounts, but each has its own watcher.
  const devnet = findWatcher(getHubClient(clients))
  const earlier = [...unmined.keys()].filter(
    (other) => other.yarTx.payer === claim.yarTx.payer && unmined.get(other) === devnet,
  )
  unmined.set(claim, devnet)
  try {
    return await send(earlier)
  } finally {
    unmined.delete(claim)
  }
}
