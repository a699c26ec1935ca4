import { getBlockNumber } from 'viem/actions'
import { getChainSettings } from '../clients/chain.ts'
import type { ChainClient } from '../clients/clients.ts'
import { isOnModuleChain } from '../ismp/moduleChain/client.ts'
import { listDispatches } from '../ismp/moduleChain/messages.ts'
import { blockRanges } from '../protocol/blockRanges.ts'
import { type Message, protocols } from './message.ts'

/** The messages sent from a chain, a range of blocks at a time, from the newest range back. */
export async function* scanMessages(client: ChainClient): AsyncGenerator<Message[]> {
  const { firstBlock = 0n } = getChainSettings(client.chain)
  const head = await getBlockNumber(client, { cacheTime: 0 })
  for (const range of blockRanges(firstBlock, head))
    yield isOnModuleChain(client)
      ? (await listDispatches(client, range)).map(({ message }) => message)
      : (await Promise.all(protocols.map(({ list }) => list(client, range)))).flat()
}
