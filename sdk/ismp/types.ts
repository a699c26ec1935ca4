import type { Address, Hash, Hex } from 'viem'
import type { MessageBase } from '../protocol/types.ts'

// These have the shape of the Solidity structs, so they can be passed to contracts as they are.

export type PostRequest = {
  source: Hex
  dest: Hex
  nonce: bigint
  from: Hex
  to: Hex
  /** Unix seconds. Zero means never. */
  timeoutTimestamp: bigint
  body: Hex
}

export type GetRequest = {
  source: Hex
  dest: Hex
  nonce: bigint
  from: Address
  timeoutTimestamp: bigint
  keys: readonly Hex[]
  height: bigint
  context: Hex
}

export type PostResponse = { request: PostRequest; response: Hex; timeoutTimestamp: bigint }

export type StorageValue = { key: Hex; value: Hex }

/** `values` are sorted by key. */
export type GetResponse = { request: GetRequest; values: readonly StorageValue[] }

type PostRequestPacket = { kind: 'postRequest'; request: PostRequest }
export type GetRequestPacket = { kind: 'getRequest'; request: GetRequest }
export type PostResponsePacket = { kind: 'postResponse' } & PostResponse
export type GetResponsePacket = { kind: 'getResponse' } & GetResponse

export type PostPacket = PostRequestPacket | PostResponsePacket

/** What an app dispatches. */
export type SentPacket = PostPacket | GetRequestPacket

/** What the hub puts in its MMR, and a handler delivers. */
export type LeafPacket = PostPacket | GetResponsePacket

/** A request or a response: all that its commitment covers. */
export type IsmpPacket = SentPacket | GetResponsePacket

/** A dispatched request or response. Its `id` is its commitment. */
export type IsmpMessage<kind extends SentPacket['kind'] = SentPacket['kind']> =
  MessageBase<'ismp'> &
    Extract<SentPacket, { kind: kind }> & {
      /** The chain that it goes to, or that a GET reads. Absent if its id is not well formed. */
      targetChainId: number | undefined
      /** What the host held for the relayer at dispatch, in the fee token. */
      fee: bigint
    }

/** A POST that a module of the hub has dispatched. */
type RuntimeMessage = PostPacket & {
  id: Hash
  sourceChainId?: undefined
  targetChainId: number | undefined
}

/** What a relayer carries. */
export type RelayedMessage = IsmpMessage | RuntimeMessage
