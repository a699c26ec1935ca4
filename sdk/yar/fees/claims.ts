import { type Address, isAddressEqual } from 'viem'
import { getBlockNumber, getTransaction } from 'viem/actions'
import type { ChainClient, Clients } from '../../clients/clients.ts'
import { blockRanges } from '../../protocol/blockRanges.ts'
import { excess } from '../../utils/bigints.ts'
import { findDestination, getHubClient, hubStatus, readHubRecord } from '../contracts.ts'
import { listYarMessages, type YarMessage } from '../message.ts'
import type { YarTx } from '../yarTx.ts'
import { estimateYarTx } from './estimate.ts'
import { readFunds } from './funds.ts'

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

/** The claims of a payer's mined sends from `sources` that the hub has not locked. */
export async function* minedClaims(
  clients: Clients,
  sources: ChainClient[],
  payer: Address,
): AsyncGenerator<Claim> {
  const hub = getHubClient(clients)
  for (const source of sources)
    for await (const message of recentSends(source)) {
      const { id, yarTx } = message
      const destination = yarTx.payer === payer && findDestination(clients, yarTx.targetChainId)
      if (!destination) continue
      // The relayer goes in order, so it has had its chance with the older ones.
      if ((await readHubRecord(hub, id)).status > hubStatus.waitForPay) break
      if (await isUninvited(hub, source, message)) continue
      yield { yarTx, amount: (await estimateYarTx(hub, destination, yarTx)).fees.total }
    }
}

/** Anyone can name a payer. Without an allowance, present or on its way, that locks nothing. */
async function isUninvited(
  hub: ChainClient,
  source: ChainClient,
  message: YarMessage,
): Promise<boolean> {
  if ((await readFunds(hub, message)).allowance !== 0n) return false
  const { from } = await getTransaction(source, { hash: message.transactionHash })
  return !isAddressEqual(from, message.yarTx.payer)
}

/** Newest first. */
async function* recentSends(client: ChainClient): AsyncGenerator<YarMessage> {
  const head = await getBlockNumber(client, { cacheTime: 0 })
  for (const range of blockRanges(excess(head, recentBlocks), head))
    yield* (await listYarMessages(client, range)).reverse()
}
