import type { Clients } from '../clients/clients.ts'
import { insist } from '../clients/lag.ts'
import { type IsmpMessageStatus, ismpProtocol } from '../ismp/tracking.ts'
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
    : insist(clients, () => ismpProtocol.getStatus(clients, message), hasNoGap))
  return status as MessageStatus<message>
}

/** Each step is read by itself, so a lagging backend may leave out one that a later one implies. */
function hasNoGap({ steps }: IsmpMessageStatus): boolean {
  const has = (name: string): boolean => steps.some(({ status }) => status === name)
  const [isOnHub, isDelivered] = [has('HYPERBRIDGE_DELIVERED'), has('DESTINATION')]
  if (isOnHub && isDelivered && !has('HYPERBRIDGE_FINALIZED')) return false
  return has('SOURCE_FINALIZED') || !(isOnHub || isDelivered)
}
