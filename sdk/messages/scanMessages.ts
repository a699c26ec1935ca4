import { getBlockNumber } from 'viem/actions'
import { getChainSettings } from '../clients/chain.ts'
import type { ChainClient } from '../clients/clients.ts'
import { findDriver } from '../ismp/moduleChain/driver.ts'
import { blockRanges } from '../protocol/blockRanges.ts'
import { type Message, protocols } from './message.ts'

/** The messages sent from a chain, a range of blocks at a time, from the newest range back. */
export async function* scanMessages(client: ChainClient): AsyncGenerator<Message[]> {
  const { firstBlock = 0n } = getChainSettings(client.chain)
  const head = await getBlockNumber(client, { cacheTime: 0 })
  const driver = findDriver(client)
  for (const range of blockRanges(firstBlock, head))
    yield driver
      ? (await driver.listSendings(client, range)).map(({ message }) => message)
      : (await Promise.all(protocols.map(({ list }) => list(client, range)))).flat()
}
