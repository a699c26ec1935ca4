import { getBlockNumber } from 'viem/actions'
import { getChainSettings } from '../clients/chain.ts'
import type { ChainClient } from '../clients/clients.ts'
import { type Message, protocols } from './message.ts'

/** The widest log query that public nodes commonly allow. */
const pageSize = 10_000n

/** The messages sent from a chain, a range of blocks at a time, from the newest range back. */
export async function* scanMessages(client: ChainClient): AsyncGenerator<Message[]> {
  const { firstBlock = 0n } = getChainSettings(client.chain)
  const head = await getBlockNumber(client, { cacheTime: 0 })
  for (let toBlock = head; toBlock >= firstBlock; toBlock -= pageSize) {
    const start = toBlock - pageSize + 1n
    const range = { fromBlock: start > firstBlock ? start : firstBlock, toBlock }
    yield (await Promise.all(protocols.map(({ list }) => list(client, range)))).flat()
  }
}
