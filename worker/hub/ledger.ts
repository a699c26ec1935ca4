// A chain's record of messages: commitments in the trie and the MMR, and whole packets aside.
import type { Hash, Hex } from 'viem'
import type { HubMessageRecord } from '../../sdk/ismp/hubSchema.ts'
import { routeOf } from '../../sdk/ismp/packet.ts'
import type { IsmpPacket, LeafPacket } from '../../sdk/ismp/types.ts'
import { type State, stateKey } from './state.ts'

/** Set while the chain has sent or forwarded the packet, and it has not timed out. */
export function sentKey({ config }: State, packet: IsmpPacket): Hex {
  const map = packet.kind.endsWith('Request') ? 'RequestCommitments' : 'ResponseCommitments'
  return stateKey(map, config.rules.version.commitment(packet))
}

export function findMessage(state: State, commitment: Hash): Promise<HubMessageRecord | undefined> {
  return state.getAside(`message/${commitment}`)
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
export async function send(state: State, packet: LeafPacket): Promise<Hash> {
  const commitment = state.config.rules.version.commitment(packet)
  await state.set(sentKey(state, packet), '0x01')
  const leafIndex = await state.appendLeaf(commitment)
  putMessage(state, { packet, received: state.evidence, leafIndex })
  announce(state, packet, '', { leafIndex })
  return commitment
}
