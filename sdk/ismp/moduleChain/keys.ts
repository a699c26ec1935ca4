// Where a chain with modules keeps things in its state trie.

import {
  type Address,
  concat,
  type Hash,
  type Hex,
  isAddress,
  keccak256,
  slice,
  stringToHex,
} from 'viem'
import type { IsmpPacket } from '../types.ts'
import type { IsmpVersion } from '../version.ts'
import { toWire } from '../wire.ts'

/** The 20 bytes that address a module, on any chain that runs it. They are also its account. */
export function toModuleId(name: string): Address {
  return slice(keccak256(stringToHex(`crossyard.module.${name}`)), 12)
}

export type ModuleStorageKeyParameters = {
  /** The module's name, or its id. */
  module: string
  /** What the module passes to `storage.set`. */
  key: Hex
}

/** The GET key of an entry in a module's storage. Its value comes back as it was stored. */
export function moduleStorageKey({ module, key }: ModuleStorageKeyParameters): Hex {
  const id = isAddress(module, { strict: false }) ? module : toModuleId(module)
  return concat([stringToHex('Modules'), keccak256(id), keccak256(key)])
}

/** Set while the chain has sent or forwarded the packet, and it has not timed out. */
export function runtimeSentKey(version: IsmpVersion, packet: IsmpPacket): Hex {
  const map = packet.kind.endsWith('Request') ? 'RequestCommitments' : 'ResponseCommitments'
  return concat([stringToHex(map), version.commitment(packet)])
}

const packetFields =
  'kind request source dest nonce from to timeoutTimestamp body keys height context response values key value'

/** What `runtimeSentKey` holds. Unlike a commitment of version 1, it says where each field ends. */
export function digestOf(packet: IsmpPacket): Hash {
  return keccak256(
    stringToHex(JSON.stringify(toWire(packet), packetFields.split(' ')).toLowerCase()),
  )
}

/** Set on the hub once it has verified that a chain with modules never received another's POST. */
export function nonDeliveryKey(packet: IsmpPacket): Hex {
  return concat([stringToHex('NonDeliveries'), digestOf(packet)])
}
