import type { IsmpStatusName, MessageStatus, YarStatusName } from 'crossyard'
import type { Hash } from 'viem'
import { type Place, placeOf, receiverOf, routeOf } from '../../network/places.ts'

/** `DELIVERY` is the relayer's call on the destination, for which YAR has no status. */
export type StopName = YarStatusName | IsmpStatusName | 'DELIVERY'

/** A line of the timeline. One that lies ahead has no evidence yet. */
export type Stop = {
  name: StopName
  place: Place
  isReached: boolean
  blockNumber?: bigint | undefined
  transactionHash?: Hash | undefined
}

export const stopTitles: Record<StopName, string> = {
  SOURCE: 'Sent',
  SOURCE_FINALIZED: 'Final on the source',
  WAIT_FOR_PAY: 'Recorded on the hub',
  IN_PROGRESS: 'Fees locked',
  DELIVERY: 'Target called',
  COMPLETED: 'Completed and settled',
  REJECTED: 'Rejected and settled',
  HYPERBRIDGE_DELIVERED: 'Proven to the hub',
  HYPERBRIDGE_FINALIZED: "The hub's block verified",
  DESTINATION: 'Delivered',
  PENDING_TIMEOUT: 'Deadline passed',
  DESTINATION_FINALIZED_TIMEOUT: 'A block past the deadline is final',
  HYPERBRIDGE_TIMED_OUT: 'Absence proven to the hub',
  HYPERBRIDGE_FINALIZED_TIMEOUT: "The hub's block verified",
  TIMED_OUT: 'Timed out and refunded',
}

/** The steps that a message has taken, and then those that it usually has left. */
export function stopsOf(status: MessageStatus): Stop[] {
  const reached = status.steps.map(
    ({ status: name, chain, ...evidence }): Stop => ({
      name,
      place: placeOf(chain),
      isReached: true,
      // No block marks a deadline.
      ...(name !== 'PENDING_TIMEOUT' && evidence),
    }),
  )
  if (status.protocol === 'yar' && status.delivery) {
    const { chainId, transactionHash } = status.delivery
    const place = placeOf(chainId)
    return reached.toSpliced(-1, 0, { name: 'DELIVERY', place, isReached: true, transactionHash })
  }
  if (status.outcome !== 'pending') return reached
  const ahead = usualStops(status).filter(([name]) => !reached.some((stop) => stop.name === name))
  return [...reached, ...ahead.map(([name, place]) => ({ name, place, isReached: false }))]
}

function usualStops({ message, steps }: MessageStatus): [StopName, Place][] {
  const { source, hub, target } = routeOf(message)
  if (message.protocol === 'yar')
    return [
      ['SOURCE_FINALIZED', source],
      ['WAIT_FOR_PAY', hub],
      ['IN_PROGRESS', hub],
      ['DELIVERY', target],
      ['COMPLETED', hub],
    ]
  if (steps.some(({ status }) => status === 'PENDING_TIMEOUT'))
    return [
      ['HYPERBRIDGE_FINALIZED_TIMEOUT', source],
      ['TIMED_OUT', source],
    ]
  const receiver = receiverOf(message)
  return [
    ['SOURCE_FINALIZED', source],
    ['HYPERBRIDGE_DELIVERED', hub],
    ['HYPERBRIDGE_FINALIZED', receiver],
    ['DESTINATION', receiver],
  ]
}
