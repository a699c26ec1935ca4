import { getBlock, getBlockNumber } from 'viem/actions'
import { getChainSettings } from '../clients/chain.ts'
import type { ChainClient } from '../clients/clients.ts'
import { findWatcher } from '../clients/watchNetwork.ts'
import { excess, max } from '../utils/bigints.ts'
import { type BlockRange, blockRanges } from './blockRanges.ts'

/** What five growing ranges cover. */
const recentBlocks = 8525n
/** Seconds by which two chains' clocks may differ. */
const clockSkew = 3600n

/**
 * Covers the blocks that may hold what followed an event on any chain: the recent ones first, and then
 * the others from the event's time on. So neither a new message nor an old one costs a chain's history.
 */
export async function* rangesSince(
  client: ChainClient,
  readTime: () => Promise<bigint>,
): AsyncGenerator<BlockRange> {
  const { firstBlock = 0n } = getChainSettings(client.chain)
  const head = await getBlockNumber(client, { cacheTime: 0 })
  const recent = max(firstBlock, excess(head + 1n, recentBlocks))
  yield* blockRanges(recent, head)
  if (recent === firstBlock) return

  const time = (await readTime()) - clockSkew
  let [low, high] = [firstBlock, recent]
  // The first probe settles it for a message that is new.
  for (let probe = high - 1n; low < high; probe = (low + high) / 2n)
    if ((await getBlock(client, { blockNumber: probe })).timestamp < time) low = probe + 1n
    else high = probe
  const mirror = (block: bigint): bigint => low + recent - 1n - block
  for (const { fromBlock, toBlock } of blockRanges(low, recent - 1n))
    yield { fromBlock: mirror(toBlock), toBlock: mirror(fromBlock) }
  // A test may set a devnet's clocks far apart, and its queries are cheap.
  if (findWatcher(client)) yield* blockRanges(firstBlock, low - 1n)
}
