import { getBlockNumber } from 'viem/actions'
import { isModuleChain } from '../../clients/chain.ts'
import { type ChainClient, findChainClient, getChainClient } from '../../clients/clients.ts'
import { max } from '../../utils/bigints.ts'
import { isSlotSet } from '../host.ts'
import type { FollowedStateMachine, HubMessageRecord } from '../hubSchema.ts'
import { findDriver } from '../moduleChain/driver.ts'
import { deadlineOf, findEvmFault, hasTimedOut, routeOf } from '../packet.ts'
import type { LeafPacket, RelayedMessage } from '../types.ts'
import { versionOf } from '../version.ts'
import { exactHeightOnHub, heightOnHost, heightOnHub } from './heights.ts'
import { type Plan, type Step, wait } from './step.ts'
import type { NetworkView } from './view.ts'

/** A chain, and how the hub follows it. */
type Side = { client: ChainClient; followed: FollowedStateMachine }

/** The chain on which a message is delivered. A GET comes back to its source. */
export function receivingChainId(message: RelayedMessage): number | undefined {
  return message.kind === 'getRequest' ? message.sourceChainId : message.targetChainId
}

/** Whether a message's source has sent it, and not timed it out. */
export async function isHeld(
  source: ChainClient,
  message: RelayedMessage,
  sentAt: bigint,
): Promise<boolean> {
  const driver = findDriver(source)
  if (driver) return driver.isHeld(source, message)
  const slot = versionOf(source.chain).sentSlot(message)
  if (await isSlotSet(source, slot)) return true
  // A backend that is behind the dispatch shows an empty slot too, unless the read names its block.
  return isSlotSet(source, slot, max(await getBlockNumber(source, { cacheTime: 0 }), sentAt))
}

export async function isReceived(receiver: ChainClient, message: RelayedMessage): Promise<boolean> {
  const driver = findDriver(receiver)
  if (driver) return !!(await driver.findEnding(receiver, message, 'DESTINATION'))
  return isSlotSet(receiver, versionOf(receiver.chain).receiptSlot(message))
}

/**
 * The one thing that a message needs next, from what the chains and the hub hold. Relayers, the
 * tracker and the actions that relay by hand all go by this. `sentAt` is the block of the dispatch.
 */
export async function planMessage(
  view: NetworkView,
  message: RelayedMessage,
  sentAt: bigint,
): Promise<Plan> {
  const { sourceChainId } = message
  const source = sourceChainId !== undefined && getChainClient(view.clients, sourceChainId)
  if (source && !(await isHeld(source, message, sentAt)))
    return { step: { type: 'cleared', chainId: sourceChainId }, isTimeout: false }
  const receiver = findChainClient(view.clients, receivingChainId(message) ?? -1)
  if (receiver && (await isReceived(receiver, message)))
    return { step: { type: 'delivered', chainId: receiver.chain.id }, isTimeout: false }
  const direct = source && (await findDriver(source)?.planDirect(view, message, sentAt))
  if (direct) return direct

  // The time comes first: a hub that had no record at a time past the deadline never will.
  const { now } = await view.hubChain()
  const record = await view.hub('ismp_queryMessage', message.id)
  const isAnswered = record && message.kind === 'getRequest'
  if (!isAnswered && (record?.timedOut || hasTimedOut(message, now)))
    return { step: await planTimeout(view, message, record), isTimeout: true }
  const step = await (record
    ? planDelivery(view, message, record)
    : planSubmission(view, message, sentAt))
  return { step, isTimeout: false }
}

/** What the hub put in its MMR for a message: the message itself, or the answer to a GET. */
export async function leafOf(view: NetworkView, record: HubMessageRecord): Promise<LeafPacket> {
  const answer = record.responseId && (await view.hub('ismp_queryMessage', record.responseId))
  return (answer ?? record).packet as LeafPacket
}

async function findSide(
  view: NetworkView,
  stateMachine: string,
  chainId: number | undefined,
): Promise<Side | undefined> {
  const followed = chainId === undefined ? undefined : await view.followed(stateMachine)
  return followed && { client: getChainClient(view.clients, chainId ?? -1), followed }
}

function undeliverable(message: RelayedMessage, why: string): Step {
  const way = deadlineOf(message) === 0n ? 'It has no timeout' : 'It can only time out'
  return wait({
    reason: 'undeliverable',
    description: `The message cannot be delivered: ${why}. ${way}.`,
  })
}

async function planSubmission(
  view: NetworkView,
  message: RelayedMessage,
  sentAt: bigint,
): Promise<Step> {
  const route = routeOf(message)
  const source = await findSide(view, route.source, message.sourceChainId)
  const target = await findSide(view, route.dest, message.targetChainId)
  if (!source || !target) {
    const stranger = JSON.stringify((source ? route.dest : route.source).slice(0, 40))
    return undeliverable(message, `the hub does not serve ${stranger}`)
  }
  const evmFault = isModuleChain(message.targetChainId) ? undefined : findEvmFault(message)
  const { findFault, findLeafFault } = versionOf(source.client.chain)
  const leafFault = message.kind === 'getRequest' ? undefined : findLeafFault?.(message)
  const fault = evmFault ?? findFault(message.request) ?? leafFault
  if (fault) return undeliverable(message, fault)

  // For a GET, both chains' challenge periods run side by side.
  const needs = [await heightOnHub(view, source.client, source.followed, { minHeight: sentAt })]
  if (message.kind === 'getRequest')
    needs.push(await exactHeightOnHub(view, target.client, target.followed, message.request.height))
  const steps = needs.filter((need) => typeof need !== 'bigint')
  const submit = {
    type: 'submit',
    chainId: source.client.chain.id,
    height: needs[0] as bigint,
  } as const
  const lost = steps.find(
    (step) => step.type === 'wait' && step.waitingFor.reason === 'prunedState',
  )
  return lost ?? steps.find(({ type }) => type !== 'wait') ?? steps[0] ?? submit
}

async function planDelivery(
  view: NetworkView,
  message: RelayedMessage,
  record: HubMessageRecord,
): Promise<Step> {
  const chainId = receivingChainId(message)
  if (chainId === undefined) return undeliverable(message, 'its destination is unknown')
  const target = { minHeight: record.received.blockNumber }
  const client = getChainClient(view.clients, chainId)
  const driver = findDriver(client)
  if (driver) return driver.planHandling(view, client, target, await leafOf(view, record))
  const height = await heightOnHost(view, client, target)
  if (typeof height !== 'bigint') return height
  return { type: 'deliver', chainId, height, leaf: await leafOf(view, record) }
}

async function planTimeout(
  view: NetworkView,
  message: RelayedMessage,
  record: HubMessageRecord | undefined,
): Promise<Step> {
  const minTimestamp = deadlineOf(message)
  if (record && !record.timedOut) {
    const target = await findSide(view, routeOf(message).dest, message.targetChainId)
    if (!target) return undeliverable(message, 'its destination is unknown')
    const height = await heightOnHub(view, target.client, target.followed, { minTimestamp })
    if (typeof height !== 'bigint') return height
    return { type: 'timeOutOnHub', chainId: target.client.chain.id, height }
  }
  const chainId = message.sourceChainId
  // When the hub withdraws a message of its own, it has told the sender too.
  if (chainId === undefined) return { type: 'cleared', chainId }
  const target = { minTimestamp, minHeight: record?.timedOut?.blockNumber }
  const client = getChainClient(view.clients, chainId)
  const driver = findDriver(client)
  if (driver) return driver.planHandling(view, client, target)
  const height = await heightOnHost(view, client, target)
  return typeof height === 'bigint' ? { type: 'timeOut', chainId, height } : height
}
