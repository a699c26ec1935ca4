import type { Clients } from '../clients/clients.ts'
import { insist } from '../clients/lag.ts'
import { getMessageStatus } from './getMessageStatus.ts'
import type { MessageStatus } from './message.ts'

/** Reads a status again. A step back is believed only once it has outlasted the nodes' lag. */
export function getLaterStatus(clients: Clients, last: MessageStatus): Promise<MessageStatus> {
  return insist(
    clients,
    () => getMessageStatus(clients, { message: last.message }),
    ({ steps, outcome }) => outcome === 'unknown' || steps.length >= last.steps.length,
  )
}
