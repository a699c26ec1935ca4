import { type Hash, isHash } from 'viem'
import { findReceipt } from '../actions/findReceipt.ts'
import { allChainClients, type Clients, chainClients } from '../clients/clients.ts'
import { insist } from '../clients/lag.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { MessageNotFoundError } from '../errors/message.ts'
import { findDriver } from '../ismp/moduleChain/driver.ts'
import { type Message, protocols } from './message.ts'
import { scanMessages } from './scanMessages.ts'
import { withinLimits } from './searchLimits.ts'

export type GetMessagesParameters = {
  /** A mined transaction on any of the chains. */
  hash: Hash
  signal?: AbortSignal | undefined
}

/** Finds every message, of either protocol, that a transaction sent. */
export async function getMessages(
  clients: Clients,
  { hash, signal }: GetMessagesParameters,
): Promise<Message[]> {
  if (!isHash(hash)) throw new InvalidArgumentError('hash', 'expected 32 bytes of hex')
  const evmClients = chainClients(clients)

  async function fromReceipts(): Promise<Message[] | undefined> {
    for (const client of evmClients) {
      signal?.throwIfAborted()
      const receipt = await findReceipt(client, hash)
      if (!receipt) continue
      const found = protocols.map(({ fromReceipt }) => fromReceipt(client, receipt))
      return (await Promise.all(found)).flat()
    }
    return undefined
  }

  /** A chain with modules keeps no receipts. */
  async function fromModuleChains(): Promise<Message[] | undefined> {
    for (const client of allChainClients(clients).filter(findDriver))
      for await (const page of scanMessages(client, signal)) {
        const sent = page.filter(({ transactionHash }) => transactionHash === hash.toLowerCase())
        if (sent.length > 0) return sent
      }
    return undefined
  }

  return withinLimits({ signal }, async () => {
    const messages =
      (await fromReceipts()) ??
      (await fromModuleChains()) ??
      (await insist(evmClients, fromReceipts))
    if (messages) return messages
    throw new MessageNotFoundError('transaction', hash)
  })
}
