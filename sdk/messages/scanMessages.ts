import { getBlockNumber, getLogs } from 'viem/actions'
import { readLogs } from '../actions/readLogs.ts'
import { findContractAddress, getChainSettings, isModuleChain } from '../clients/chain.ts'
import type { ChainClient } from '../clients/clients.ts'
import { insist } from '../clients/lag.ts'
import { findDriver } from '../ismp/moduleChain/driver.ts'
import { type BlockRange, blockRanges } from '../protocol/blockRanges.ts'
import { max, min } from '../utils/bigints.ts'
import { type Message, protocols } from './message.ts'
import type { SearchLimits } from './searchLimits.ts'

/** How many blocks a lagging backend may lack. */
export const newestBlocks = 500n

/** The blocks that one call may read of a chain, from `start` or the head back, and if more remain. */
export async function planScan(
  client: ChainClient,
  start: bigint | undefined,
  maxBlocks: SearchLimits['maxBlocks'],
): Promise<BlockRange & { hasMore: boolean }> {
  const { firstBlock = 0n } = getChainSettings(client.chain)
  const readHead = (): Promise<bigint> => getBlockNumber(client, { cacheTime: 0 })
  const head = await insist([client], readHead, (head) => head >= (start ?? 0n))
  const toBlock = min(start ?? head, head)
  // Messages are merged by the time of their blocks, which a chain with modules tells only with one.
  const isBounded = maxBlocks && maxBlocks !== Infinity && !isModuleChain(client.chain.id)
  const fromBlock = max(firstBlock, isBounded ? toBlock - BigInt(maxBlocks) + 1n : 0n)
  return { fromBlock, toBlock, hasMore: fromBlock > firstBlock }
}

/** All the messages sent from a chain, a range of blocks at a time, from the newest range back. */
export async function* scanMessages(
  client: ChainClient,
  signal?: AbortSignal,
): AsyncGenerator<Message[]> {
  const { fromBlock, toBlock } = await planScan(client, undefined, undefined)
  for (const range of blockRanges(fromBlock, toBlock)) yield readMessages(client, range, signal)
}

/** The messages of both protocols that a chain sent in a range of blocks, oldest first. */
export async function readMessages(
  client: ChainClient,
  range: BlockRange,
  signal: AbortSignal | undefined,
): Promise<Message[]> {
  signal?.throwIfAborted()
  const driver = findDriver(client)
  if (driver) return (await driver.listSendings(client, range)).map(({ message }) => message)
  const address = ['yarRequest', 'ismpHost'].flatMap(
    (name) => findContractAddress(client.chain, name) ?? [],
  )
  if (address.length === 0) return []
  const logs = await readLogs(client, range, async (part) => {
    signal?.throwIfAborted()
    return getLogs(client, { address, ...part })
  })
  if (logs.length === 0) return []
  const found = await Promise.all(protocols.map(({ fromReceipt }) => fromReceipt(client, { logs })))
  const places = new Map(logs.map(({ transactionHash }, index) => [transactionHash, index]))
  const placeOf = (message: Message): number => places.get(message.transactionHash) ?? 0
  return found
    .toReversed()
    .flat()
    .sort((a, b) => placeOf(a) - placeOf(b))
}
