import { type Address, type Hash, parseAbi } from 'viem'
import { getBlock, getBlockNumber, readContract } from 'viem/actions'
import { ifServed } from '../actions/isPassingFault.ts'
import type { ChainClient } from '../clients/clients.ts'
import { insist, maxLagOf } from '../clients/lag.ts'
import { NodeBehindError } from '../errors/network.ts'
import { rangesSince } from '../protocol/rangesSince.ts'
import type { MessageStep } from '../protocol/types.ts'
import { min } from '../utils/bigints.ts'
import { findHostUpdate, getHostEvents, hostOf, isSlotSet } from './host.ts'
import { toRuntimeCall } from './hubClient.ts'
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

/** The blocks in one query for a response. */
const stride = 10_000n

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

/** Where a message was dispatched. */
export type Origin = { source: ChainClient; sentAt: bigint }

async function timeOf({ source, sentAt }: Origin): Promise<bigint> {
  const block = await (findDriver(source)
    ? toRuntimeCall(source)('ismp_queryHeader', { minHeight: sentAt })
    : getBlock(source, { blockNumber: sentAt }))
  return block?.timestamp ?? 0n
}

/** For a message that its host does not hold: whether it never did. */
export async function hasZeroPayer(message: IsmpMessage, origin: Origin): Promise<boolean> {
  const { source, sentAt } = origin
  return !(await ifServed(isSlotSet(source, versionOf(source.chain).sentSlot(message), sentAt)))
}

/** The host's log of a message's delivery or timeout, as a step. Empty if there is none. */
export async function findEnding(
  client: ChainClient,
  message: IsmpMessage,
  status: 'DESTINATION' | 'TIMED_OUT',
  origin: Origin,
): Promise<IsmpStep[]> {
  const { kind, id } = message
  const driver = findDriver(client)
  if (driver)
    return stepAt(status, client.chain.id, await driver.findEnding(client, message, status))
  const isTimeout = status === 'TIMED_OUT'
  // Storage says whether there is a log to find, which spares a search of the whole history.
  if (
    isTimeout ? await isHeld(client, message, origin.sentAt) : !(await isReceived(client, message))
  )
    return []
  const eventName = `${eventPrefixes[kind]}${isTimeout ? 'Timeout' : ''}Handled` as const
  async function search(): Promise<IsmpStep[] | undefined> {
    for await (const range of rangesSince(client, () => timeOf(origin))) {
      const [log] = await getHostEvents(client, { eventName, args: { commitment: id }, ...range })
      if (log) return stepAt(status, client.chain.id, log)
    }
    // Responses to one request share a receipt, so this one may be another's.
    const needsNoLog = isTimeout ? await hasZeroPayer(message, origin) : await isReplaced()
    return needsNoLog ? [] : undefined
  }
  const isReplaced = async (): Promise<boolean> =>
    kind === 'postResponse' && !(await isHeld(origin.source, message, origin.sentAt))
  const steps = await insist([client], search)
  if (!steps && maxLagOf(client) > 0) throw new NodeBehindError(client.chain, `the end of ${id}`)
  return steps ?? []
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
  const head = await getBlockNumber(target, { cacheTime: 0 })
  let found: IsmpMessage<'postResponse'> | undefined
  for (let fromBlock = deliveredAt; fromBlock <= head; fromBlock += stride) {
    // Beyond the first stretch it searches only for a response that stands, and until it has that.
    if (fromBlock > deliveredAt) {
      const abi = parseAbi(['function responded(bytes32) view returns (bool)'])
      const read = { ...hostOf(target), abi, functionName: 'responded', args: [id] } as const
      if (!(await readContract(target, read)) || (found && (await isHeld(target, found, 0n)))) break
    }
    const logs = await getHostEvents(target, {
      fromBlock,
      toBlock: min(fromBlock + stride - 1n, head),
      eventName: 'PostResponseEvent',
      args: { from: request.to as Address },
    })
    for (const sent of messagesInLogs(target, logs))
      if (
        sent.kind === 'postResponse' &&
        versionOf(target.chain).commitment(requestOf(sent)) === id
      )
        found = sent
  }
  return found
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
    findHostUpdate(client, minHeight, view.hub, ending?.blockNumber)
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
