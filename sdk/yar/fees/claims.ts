import type { Clients } from '../../clients/clients.ts'
import { networkOf } from '../../clients/networkOf.ts'
import { getHubClient } from '../contracts.ts'
import type { YarTx } from '../yarTx.ts'

/** Fees that a send will lock, and that the hub's balances do not show yet. */
export type Claim = { yarTx: YarTx; amount: bigint }

/** Sends that this program has begun and no chain shows yet, each with its network. */
const unmined = /*#__PURE__*/ new Map<Claim, unknown>()

/** Runs `send`, which gets the same payer's earlier claims, and holds `claim` until it has ended. */
export async function withClaim<result>(
  clients: Clients,
  claim: Claim,
  send: (earlier: Claim[]) => Promise<result>,
): Promise<result> {
  const network = networkOf(getHubClient(clients))
  const earlier = [...unmined.keys()].filter(
    (other) => other.yarTx.payer === claim.yarTx.payer && unmined.get(other) === network,
  )
  unmined.set(claim, network)
  try {
    return await send(earlier)
  } finally {
    unmined.delete(claim)
  }
}
