import type { Abi, Address, Chain, Client, Hash, Hex, Log } from 'viem'
import { findChainSettings } from '../clients/chain.ts'
import type { MmrProof } from './hubSchema.ts'
import type { IsmpPacket, LeafPacket, PostRequest, SentPacket } from './types.ts'
import { version1 } from './version1.ts'

/** What an app hands to `dispatch`. `timeout` is in seconds from now. */
export type Dispatch = { timeout: bigint; fee: bigint; payer: Address } & (
  | { kind: 'postRequest'; dest: Hex; to: Hex; body: Hex }
  | { kind: 'getRequest'; dest: Hex; height: bigint; keys: readonly Hex[]; context: Hex }
  | { kind: 'postResponse'; request: PostRequest; response: Hex }
)

type HubHeight = { stateMachineId: bigint; height: bigint }

/** A call that the host makes to an app, with the host's slots as they stand during it. */
type Callback = { data: Hex; slots: { slot: Hex; value: Hex }[] }

/** Everything in which versions of ISMP differ, for the SDK, the relayers and the hub alike. */
export type IsmpVersion = {
  commitment(packet: IsmpPacket): Hash
  /** The packet that a host's log announces, if it does. */
  decodeDispatch(log: Log): { packet: SentPacket; fee: bigint } | undefined
  /** The host's errors, and the one `dispatch` function that takes this kind. */
  dispatchAbi(kind: Dispatch['kind']): Abi
  /** What the host charges for a dispatch, in the fee token. */
  quote(client: Client, host: Address, dispatch: Dispatch): Promise<bigint>

  /** The source host's slot that is set from dispatch until timeout. */
  sentSlot(packet: SentPacket): Hex
  /** Further words that the source host holds for a packet that is what it claims to be. */
  sentWords(packet: SentPacket): { slot: Hex; value: Hex }[]
  /** The receiving host's slot that names the relayer once the packet is delivered. */
  receiptSlot(packet: IsmpPacket): Hex
  /** The key of a packet's receipt in the hub's trie. A timeout proves it absent. */
  hubReceiptKey(packet: SentPacket): Hex

  /** Handler calldata. The packets of one call are of one kind. */
  encodeDelivery(host: Address, at: HubHeight, packets: readonly LeafPacket[], proof: MmrProof): Hex
  encodeTimeout(host: Address, at: HubHeight, packets: readonly SentPacket[], proof: Hex[]): Hex
  deliveryCallback(packet: LeafPacket, relayer: Address): Callback
  timeoutCallback(packet: SentPacket): Callback
}

export const ismpVersions = { 1: version1 } as const satisfies Record<number, IsmpVersion>

export function versionOf(chain: Chain | undefined): IsmpVersion {
  return ismpVersions[findChainSettings(chain)?.ismp?.version ?? 1]
}
