// The part of a message's plan that ends on a chain with modules.

import { isModuleChain } from '../../clients/chain.ts'
import { type ChainClient, getChainClient } from '../../clients/clients.ts'
import { toRuntimeCall } from '../hubClient.ts'
import type { BlockTarget, FollowedStateMachine } from '../hubSchema.ts'
import { deadlineOf, hasTimedOut, routeOf } from '../packet.ts'
import type { LeafPacket, RelayedMessage } from '../types.ts'
import { heightHeld } from './heights.ts'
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

/**
 * A chain takes no proof from the hub about a chain that it lists, so POSTs between two that list each
 * other go straight across. `undefined` for a message that goes through the hub.
 */
export async function planDirect(
  view: NetworkView,
  message: RelayedMessage,
  sentAt: bigint,
): Promise<Plan | undefined> {
  const { sourceChainId = 0, targetChainId = 0 } = message
  const route = routeOf(message)
  if (
    message.kind === 'getRequest' ||
    !isModuleChain(sourceChainId) ||
    !isModuleChain(targetChainId)
  )
    return undefined
  if (!(await view.followed(route.dest))) return undefined
  const source = getChainClient(view.clients, sourceChainId)
  const target = getChainClient(view.clients, targetChainId)
  const [outward, inward] = await Promise.all([
    followedBy(view, source, route.dest),
    followedBy(view, target, route.source),
  ])
  if (!outward && !inward) return undefined
  // With one listing, the delivery and the timeout would be proven from different chains.
  if (!outward || !inward)
    return {
      step: outward ? unlisted(target, route.source) : unlisted(source, route.dest),
      isTimeout: false,
    }

  const isTimeout = hasTimedOut(message, (await view.hubChain()).now)
  const step = await (isTimeout
    ? planWitnessed(view, source, route.dest, { minTimestamp: deadlineOf(message) })
    : planWitnessed(view, target, route.source, { minHeight: sentAt }, message))
  return { step, isTimeout }
}
