import type { Address } from 'viem'
import { getBlockNumber } from 'viem/actions'
import { type ChainClient, type Clients, chainClients } from '../../clients/clients.ts'
import { findDestination, getHubClient, hubStatus, readHubRecord } from '../contracts.ts'
import { listYarMessages, type YarMessage } from '../message.ts'
import type { YarTx } from '../yarTx.ts'
import { excess } from './amounts.ts'
import { estimateYarTx } from './estimate.ts'

/** Fees that a send will lock, and that the hub's balances do not show yet. */
export type Claim = { yarTx: YarTx; amount: bigint }

/** Sends further back than this are taken to be locked, or abandoned. */
const recentBlocks = 500n

/** Sends that this program has begun, and that no chain shows yet. */
const unmined = new Set<Claim>()

/** Runs `send`, which gets the same payer's earlier claims, and holds `claim` until it has ended. */
export async function withClaim<result>(
  claim: Claim,
  send: (earlier: Claim[]) => Promise<result>,
): Promise<result> {
  const earlier = [...unmined].filter(({ yarTx }) => yarTx.payer === claim.yarTx.payer)
  unmined.add(claim)
  try {
    return await send(earlier)
  } finally {
    unmined.delete(claim)
  }
}

/** The claims of a payer's mined sends that the hub has not locked. */
export async function* minedClaims(clients: Clients, payer: Address): AsyncGenerator<Claim> {
  const hub = getHubClient(clients)
  const sends = await Promise.all(chainClients(clients).map((client) => recentSends(client)))
  for (const newestFirst of sends)
    for (const { id, yarTx } of newestFirst) {
      const destination = yarTx.payer === payer && findDestination(clients, yarTx.targetChainId)
      if (!destination) continue
      // The relayer goes in order, so it has had its chance with the older ones.
      if ((await readHubRecord(hub, id)).status > hubStatus.waitForPay) break
      yield { yarTx, amount: (await estimateYarTx(hub, destination, yarTx)).fees.total }
    }
}

async function recentSends(client: ChainClient): Promise<YarMessage[]> {
  const toBlock = await getBlockNumber(client, { cacheTime: 0 })
  const fromBlock = excess(toBlock, recentBlocks)
  return (await listYarMessages(client, { fromBlock, toBlock })).reverse()
}
