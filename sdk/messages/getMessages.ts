import { type Hash, isHash } from 'viem'
import { findReceipt } from '../actions/findReceipt.ts'
import { allChainClients, type Clients, chainClients } from '../clients/clients.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { MessageNotFoundError } from '../errors/message.ts'
import { findDriver } from '../ismp/moduleChain/driver.ts'
import { type Message, protocols } from './message.ts'
import { scanMessages } from './scanMessages.ts'

export type GetMessagesParameters = {
  /** A mined transaction on any of the chains. */
  hash: Hash
}

/** Finds every message, of either protocol, that a transaction sent. */
export async function getMessages(
  clients: Clients,
  { hash }: GetMessagesParameters,
): Promise<Message[]> {
  if (!isHash(hash)) throw new InvalidArgumentError('hash', 'expected 32 bytes of hex')
  for (const client of chainClients(clients)) {
    const receipt = await findReceipt(client, hash)
    if (!receipt) continue
    const found = await Promise.all(
      protocols.map(({ fromReceipt }) => fromReceipt(client, receipt)),
    )
    return found.flat()
  }
  for (const client of allChainClients(clients).filter(findDriver))
    for await (const page of scanMessages(client)) {
      const sent = page.filter(({ transactionHash }) => transactionHash === hash.toLowerCase())
      if (sent.length > 0) return sent
    }
  throw new MessageNotFoundError('transaction', hash)
}
