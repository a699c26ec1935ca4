import type { Clients } from '../clients/clients.ts'
import { ismpProtocol } from '../ismp/tracking.ts'
import { yarProtocol } from '../yar/tracking.ts'
import { resolveMessage } from './getMessage.ts'
import type { Message, MessageParameter, MessageStatus } from './message.ts'

export type GetMessageStatusParameters<message extends Message = Message> =
  MessageParameter<message>

/** Reads where a message stands, from the chains alone, and what it waits for. */
export async function getMessageStatus<message extends Message = Message>(
  clients: Clients,
  parameters: GetMessageStatusParameters<message>,
): Promise<MessageStatus<message>> {
  const message = await resolveMessage(clients, parameters)
  const status = await (message.protocol === 'yar'
    ? yarProtocol.getStatus(clients, message)
    : ismpProtocol.getStatus(clients, message))
  return status as MessageStatus<message>
}
