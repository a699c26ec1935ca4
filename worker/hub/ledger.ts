// A chain's record of messages: commitments in the trie and the MMR, and whole packets aside.

import type { Hash, Hex } from 'viem'
import type { HubMessageRecord } from '../../sdk/ismp/hubSchema.ts'
import { digestOf, runtimeSentKey } from '../../sdk/ismp/moduleChain/keys.ts'
import { routeOf } from '../../sdk/ismp/packet.ts'
import type { IsmpPacket, SentPacket } from '../../sdk/ismp/types.ts'
import { RefusedError } from './errors.ts'
import { messageRecord } from './records.ts'
import type { State } from './state.ts'

/** Set while the chain has sent or forwarded the packet, and it has not timed out. */
export function sentKey({ config }: State, packet: IsmpPacket): Hex {
  return runtimeSentKey(config.rules.version, packet)
}

/**
 * Whether a packet may go straight to its destination, as a POST between two chains with modules does
 * while they list each other. Lists change, so the hub's having no receipt for it proves nothing.
 */
export function canBypassHub({ config }: State, packet: SentPacket): boolean {
  const ends = Object.values(routeOf(packet))
  return packet.kind !== 'getRequest' && ends.every((id) => config.moduleChains?.includes(id))
}

export function findMessage(state: State, commitment: Hash): Promise<HubMessageRecord | undefined> {
  return state.getAside(`message/${commitment}`, messageRecord)
}

export function putMessage(state: State, record: HubMessageRecord): void {
  state.setAside(`message/${state.config.rules.version.commitment(record.packet)}`, record)
}

/** Announces what became of a packet, as in `PostRequestHandled` or `PostResponseTimeoutHandled`. */
export function announce(
  state: State,
  packet: IsmpPacket,
  outcome: string,
  details: object = {},
): void {
  const type = packet.kind.replace(/^./, (letter) => letter.toUpperCase()) + outcome
  const commitment = state.config.rules.version.commitment(packet)
  state.emit({ type, commitment, ...routeOf(packet), ...details })
}

/** Commits to an outgoing packet, for its destination to verify. Resolves with the commitment. */
export async function send(
  state: State,
  packet: IsmpPacket,
  escrow?: HubMessageRecord['escrow'],
): Promise<Hash> {
  const commitment = state.config.rules.version.commitment(packet)
  const fault = state.config.forwards && state.config.rules.version.findLeafFault?.(packet)
  if (fault) throw new RefusedError('MalformedMessage', `${commitment} is refused because ${fault}`)
  await state.set(sentKey(state, packet), digestOf(packet))
  const leafIndex = await state.appendLeaf(commitment)
  putMessage(state, { packet, received: state.evidence, leafIndex, escrow })
  announce(state, packet, '', { leafIndex, ...escrow })
  return commitment
}
