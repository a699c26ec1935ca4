// The part of a message's plan that ends on a chain with modules.

import { isModuleChain } from '../../clients/chain.ts'
import { type ChainClient, getChainClient } from '../../clients/clients.ts'
import { toRuntimeCall } from '../hubClient.ts'
import type { BlockTarget, FollowedStateMachine, HubMessageRecord } from '../hubSchema.ts'
import { deadlineOf, hasTimedOut, routeOf } from '../packet.ts'
import type { LeafPacket, PostPacket, RelayedMessage } from '../types.ts'
import { heightHeld, heightOnHub } from './heights.ts'
import { type Plan, type Step, type Wait, wait } from './step.ts'
import type { NetworkView } from './view.ts'

/** How a chain with modules follows another, if it lists it. */
export function followedBy(
  view: NetworkView,
  client: ChainClient,
  stateMachine: string,
): Promise<FollowedStateMachine | undefined> {
  return view.once(`${client.chain.id}/followed/${stateMachine}`, () =>
    toRuntimeCall(client)('ismp_queryStateMachine', stateMachine),
  )
}

function unlisted({ chain }: ChainClient, stateMachine: string): Wait {
  const description = `${chain.name} does not list ${stateMachine}. Its admin must add it.`
  return wait({ reason: 'undeliverable', description })
}

/** Delivers `leaf` on `client`'s chain, or else times out there, by a proof from `witness`. */
async function planWitnessed(
  view: NetworkView,
  client: ChainClient,
  witness: string,
  target: BlockTarget,
  leaf?: LeafPacket,
): Promise<Step> {
  const followed = await followedBy(view, client, witness)
  if (!followed) return unlisted(client, witness)
  const holder = { call: toRuntimeCall(client), stateMachine: witness, client, on: 'host' } as const
  const height = await heightHeld(view, holder, followed, target)
  const link = { chainId: client.chain.id, witness }
  if (height === undefined) return { type: 'follow', ...link, target }
  return typeof height === 'bigint' ? { type: 'handle', ...link, height, leaf } : height
}

/** As `planWitnessed`, by a proof from the hub. */
export async function planHandling(
  view: NetworkView,
  client: ChainClient,
  target: BlockTarget,
  leaf?: LeafPacket,
): Promise<Step> {
  return planWitnessed(view, client, (await view.hubChain()).stateMachine, target, leaf)
}

/** A POST between two chains with modules, which may go straight across, and whether each lists the other. */
type Pair = {
  post: PostPacket
  source: ChainClient
  target: ChainClient
  targetOnHub: FollowedStateMachine
  outward: boolean
  inward: boolean
}

async function findPair(view: NetworkView, message: RelayedMessage): Promise<Pair | undefined> {
  const { sourceChainId = 0, targetChainId = 0 } = message
  if (message.kind === 'getRequest' || ![sourceChainId, targetChainId].every(isModuleChain))
    return undefined
  const route = routeOf(message)
  const targetOnHub = await view.followed(route.dest)
  if (!targetOnHub) return undefined
  const source = getChainClient(view.clients, sourceChainId)
  const target = getChainClient(view.clients, targetChainId)
  const [outward, inward] = await Promise.all([
    followedBy(view, source, route.dest),
    followedBy(view, target, route.source),
  ])
  return { post: message, source, target, targetOnHub, outward: !!outward, inward: !!inward }
}

/**
 * A chain takes no proof from the hub about a chain that it lists, so POSTs between two that list each
 * other go straight across. `undefined` for a message that needs nothing but the usual way through the hub.
 */
export async function planDirect(
  view: NetworkView,
  message: RelayedMessage,
  sentAt: bigint,
): Promise<Plan | undefined> {
  const pair = await findPair(view, message)
  if (!pair) return undefined
  if (hasTimedOut(message, (await view.hubChain()).now))
    return { step: await planPairTimeout(view, pair), isTimeout: true }
  const { source, target, outward, inward } = pair
  if (!outward && !inward) return undefined
  const route = routeOf(message)
  if (!inward) return { step: unlisted(target, route.source), isTimeout: false }
  if (!outward) return { step: unlisted(source, route.dest), isTimeout: false }
  const step = await planWitnessed(view, target, route.source, { minHeight: sentAt }, pair.post)
  return { step, isTimeout: false }
}

/** Only the target knows whether it took the POST. The source hears from it, or else through the hub. */
async function planPairTimeout(view: NetworkView, pair: Pair): Promise<Step> {
  const { post, source, target } = pair
  const late = { minTimestamp: deadlineOf(post) }
  if (pair.outward) return planWitnessed(view, source, routeOf(post).dest, late)
  const verified = await view.hub('ismp_queryNonDelivery', post)
  if (verified) return planHandling(view, source, { minHeight: verified.blockNumber })
  const height = await heightOnHub(view, target, pair.targetOnHub, late)
  return typeof height === 'bigint'
    ? { type: 'timeOutOnHub', chainId: target.chain.id, height }
    : height
}

/** The hub's part in the timeout of a message that a chain with modules sent. `record` is the hub's. */
export async function findHubPart(
  view: NetworkView,
  message: RelayedMessage,
  record: HubMessageRecord | undefined,
): Promise<Pick<HubMessageRecord, 'timedOut'> | 'none' | undefined> {
  const pair = await findPair(view, message)
  if (!pair) return record
  const sent = await toRuntimeCall(pair.source)('ismp_queryMessage', message.id)
  const isDirect = sent?.timeoutWitness
    ? sent.timeoutWitness === routeOf(message).dest
    : pair.outward
  if (isDirect) return 'none'
  const timedOut = await view.hub('ismp_queryNonDelivery', pair.post)
  // In a network that an earlier release stored, a timeout may be over without that.
  return timedOut || !sent?.timedOut ? { timedOut } : record
}
