// A chain's record of messages: commitments in the trie and the MMR, and whole packets aside.

import { type Hash, type Hex, keccak256, stringToHex } from 'viem'
import type { HubMessageRecord } from '../../sdk/ismp/hubSchema.ts'
import { runtimeSentKey } from '../../sdk/ismp/moduleChain/keys.ts'
import { routeOf } from '../../sdk/ismp/packet.ts'
import type { IsmpPacket } from '../../sdk/ismp/types.ts'
import { toWire } from '../../sdk/ismp/wire.ts'
import { messageRecord } from './records.ts'
import type { State } from './state.ts'

/** Set while the chain has sent or forwarded the packet, and it has not timed out. */
export function sentKey({ config }: State, packet: IsmpPacket): Hex {
  return runtimeSentKey(config.rules.version, packet)
}

const packetFields =
  'kind request source dest nonce from to timeoutTimestamp body keys height context response values key value'

/** What `sentKey` holds. Unlike a commitment of version 1, it says where each field ends. */
export function digestOf(packet: IsmpPacket): Hash {
  return keccak256(
    stringToHex(JSON.stringify(toWire(packet), packetFields.split(' ')).toLowerCase()),
  )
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
  await state.set(sentKey(state, packet), digestOf(packet))
  const leafIndex = await state.appendLeaf(commitment)
  putMessage(state, { packet, received: state.evidence, leafIndex, escrow })
  announce(state, packet, '', { leafIndex, ...escrow })
  return commitment
}
