import type { Address, Hash } from 'viem'
import type { ChainClient } from '../clients/clients.ts'
import type { MessageStep } from '../protocol/types.ts'
import { findHostUpdate, getHostEvents, hostRanges } from './host.ts'
import type { HubEvidence, HubMessageRecord } from './hubSchema.ts'
import { messagesInLogs } from './messages.ts'
import { findDriver } from './moduleChain/driver.ts'
import { deadlineOf, requestOf, routeOf } from './packet.ts'
import { isHeld, isReceived } from './relay/plan.ts'
import type { NetworkView } from './relay/view.ts'
import type { IsmpStatusName } from './status.ts'
import type { IsmpMessage } from './types.ts'
import { versionOf } from './version.ts'

export type IsmpStep = MessageStep<IsmpStatusName>

const eventPrefixes = {
  postRequest: 'PostRequest',
  postResponse: 'PostResponse',
  getRequest: 'GetRequest',
} as const

function stepAt(
  status: IsmpStatusName,
  chain: number | string,
  place: { blockNumber: bigint; transactionHash: Hash } | undefined,
): IsmpStep[] {
  if (!place) return []
  return [{ status, chain, blockNumber: place.blockNumber, transactionHash: place.transactionHash }]
}

/** The host's log of a message's delivery or timeout, as a step. Empty if there is none. */
export async function findEnding(
  client: ChainClient,
  message: IsmpMessage,
  status: 'DESTINATION' | 'TIMED_OUT',
): Promise<IsmpStep[]> {
  const { kind, id } = message
  const driver = findDriver(client)
  if (driver)
    return stepAt(status, client.chain.id, await driver.findEnding(client, message, status))
  const eventName =
    `${eventPrefixes[kind]}${status === 'TIMED_OUT' ? 'Timeout' : ''}Handled` as const
  // Storage says whether there is a log to find, which spares a search of the whole history.
  if (status === 'TIMED_OUT' ? await isHeld(client, message) : !(await isReceived(client, message)))
    return []
  for (const range of await hostRanges(client)) {
    const [log] = await getHostEvents(client, { eventName, args: { commitment: id }, ...range })
    if (log) return stepAt(status, client.chain.id, log)
  }
  return []
}

/** The latest response to a delivered POST request. There are several if some timed out. */
export async function findResponse(
  target: ChainClient,
  { id, request }: IsmpMessage<'postRequest'>,
  deliveredAt: bigint,
): Promise<IsmpMessage<'postResponse'> | undefined> {
  if (versionOf(target.chain).number !== 1) return undefined
  const driver = findDriver(target)
  if (driver) return driver.findResponse(target, id)
  const logs = await getHostEvents(target, {
    fromBlock: deliveredAt,
    eventName: 'PostResponseEvent',
    args: { from: request.to as Address },
  })
  return messagesInLogs(target, logs)
    .filter((message) => message.kind === 'postResponse')
    .findLast((response) => versionOf(target.chain).commitment(requestOf(response)) === id)
}

/** Where a chain first learned of a hub block at or above `minHeight`. */
function findUpdate(
  view: NetworkView,
  client: ChainClient,
  minHeight: bigint,
  ending: IsmpStep | undefined,
): Promise<HubEvidence | undefined> {
  return (
    findDriver(client)?.findUpdate(view, client, minHeight) ??
    findHostUpdate(client, minHeight, ending?.blockNumber)
  )
}

/** The hub's receipt of a message, and the update that told the receiving host of it. */
export async function findDeliverySteps(
  view: NetworkView,
  receiver: ChainClient | undefined,
  { received }: HubMessageRecord,
  delivered: IsmpStep | undefined,
): Promise<IsmpStep[]> {
  const update = receiver && (await findUpdate(view, receiver, received.blockNumber, delivered))
  return [
    ...stepAt('HYPERBRIDGE_DELIVERED', (await view.hubChain()).stateMachine, received),
    ...stepAt('HYPERBRIDGE_FINALIZED', receiver?.chain.id ?? 0, update),
  ]
}

/** The steps between a deadline and the refund. The first two are skipped if the hub had no part. */
export async function findTimeoutSteps(
  view: NetworkView,
  source: ChainClient,
  message: IsmpMessage,
  onHub: HubMessageRecord | undefined,
  timedOut: IsmpStep | undefined,
): Promise<IsmpStep[]> {
  const record = await (findDriver(source)?.findHubPart(view, message, onHub) ?? onHub)
  if (record === 'none') return []
  const { stateMachine: hubId } = await view.hubChain()
  const minTimestamp = deadlineOf(message)
  const steps: IsmpStep[] = []
  if (record) {
    const update = await view.hub('ismp_queryUpdate', routeOf(message).dest, { minTimestamp })
    steps.push(...stepAt('DESTINATION_FINALIZED_TIMEOUT', hubId, update))
    if (!record.timedOut) return steps
    steps.push(...stepAt('HYPERBRIDGE_TIMED_OUT', hubId, record.timedOut))
  }
  const header = await view.hub('ismp_queryHeader', {
    minTimestamp,
    minHeight: record?.timedOut?.blockNumber,
  })
  const update = header && (await findUpdate(view, source, header.height, timedOut))
  return [...steps, ...stepAt('HYPERBRIDGE_FINALIZED_TIMEOUT', source.chain.id, update)]
}
