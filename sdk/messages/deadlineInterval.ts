import type { Clients } from '../clients/clients.ts'
import { findWatcher } from '../clients/watchNetwork.ts'
import { deadlineOf } from '../ismp/packet.ts'
import type { MessageStatus } from './message.ts'

/**
 * The milliseconds after which to read a status again unasked, if at all. A deadline passes without
 * any change on a chain, so clients that are not polled would miss it.
 */
export function deadlineInterval(clients: Clients, status?: MessageStatus): number | false {
  const isRunning =
    status?.protocol === 'ismp' &&
    status.outcome === 'pending' &&
    deadlineOf(status.message) > 0n &&
    !status.steps.some((step) => step.status === 'PENDING_TIMEOUT')
  return isRunning && clients.every(findWatcher) && 1000
}
