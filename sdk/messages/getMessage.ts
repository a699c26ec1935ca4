import { type Hash, isHash } from 'viem'
import { allChainClients, assertClients, type Clients } from '../clients/clients.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { MessageNotFoundError } from '../errors/message.ts'
import type { Message, MessageParameter } from './message.ts'
import { scanMessages } from './scanMessages.ts'

export type GetMessageParameters = {
  /** A YarTX's hash or an ISMP commitment. */
  id: Hash
}

/** Finds a message by its id, searching the logs of all chains from their newest blocks back. */
export async function getMessage(clients: Clients, { id }: GetMessageParameters): Promise<Message> {
  if (!isHash(id)) throw new InvalidArgumentError('id', 'expected 32 bytes of hex')
  const scans = new Set(allChainClients(clients).map(scanMessages))
  while (scans.size > 0) {
    for (const scan of scans) {
      const page = await scan.next()
      if (page.done) scans.delete(scan)
      const message = page.done ? undefined : page.value.find((one) => one.id === id.toLowerCase())
      if (message) return message
    }
  }
  throw new MessageNotFoundError('message', id)
}

export async function resolveMessage(
  clients: Clients,
  { message, id }: MessageParameter,
): Promise<Message> {
  assertClients(clients)
  if (!message && id !== undefined) return getMessage(clients, { id })
  if (message?.protocol !== 'yar' && message?.protocol !== 'ismp')
    throw new InvalidArgumentError(
      'message',
      'expected what a send action or `getMessages` returns',
      "Or pass the message's `id`. For a transaction's hash, call `getMessages` first.",
    )
  return message
}
