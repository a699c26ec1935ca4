import type { Address, Hash, Hex } from 'viem'
import type { Revert } from '../actions/decodeRevert.ts'
import type { BlockWait, FinalityWait } from '../protocol/blockWaits.ts'
import type { MessageStatusBase, WaitReason } from '../protocol/types.ts'
import type { BandwidthShortfall } from './hubSchema.ts'
import type { IsmpMessage, StorageValue } from './types.ts'

export const ismpStatusNames = [
  'SOURCE',
  'SOURCE_FINALIZED',
  'HYPERBRIDGE_DELIVERED',
  'HYPERBRIDGE_FINALIZED',
  'DESTINATION',
  'PENDING_TIMEOUT',
  'DESTINATION_FINALIZED_TIMEOUT',
  'HYPERBRIDGE_TIMED_OUT',
  'HYPERBRIDGE_FINALIZED_TIMEOUT',
  'TIMED_OUT',
] as const

export type IsmpStatusName = (typeof ismpStatusNames)[number]

/** A call to a handler, which anyone may send. */
export type HandlerCall = { chainId: number; to: Address; data: Hex }

/** One side's view of the other: the hub's of chain `chainId`, or that chain's host's of the hub. */
export type ConsensusLink = { chainId: number; on: 'hub' | 'host' }

/** Amounts are in the source chain's fee token. */
export type UnprofitableWait = WaitReason<'unprofitable'> & {
  fee: bigint
  /** Of delivering it alone, at today's gas price. */
  cost: bigint
  /** The lowest that a relayer asks, in percent. */
  margin: number
  /** What to give `fundIsmpMessage`. */
  shortfall: bigint
}

export type IsmpWaitReason =
  | FinalityWait
  | BlockWait
  | (UnprofitableWait & { call?: HandlerCall | undefined })
  | (WaitReason<'consensusUpdate' | 'frozen' | 'clientExpired'> & ConsensusLink)
  | (WaitReason<'challengePeriod'> & ConsensusLink & { until: bigint })
  /** A GET names a block that its target has not made yet. */
  | (WaitReason<'targetHeight'> & { chainId: number; blockNumber: bigint })
  /** The chain's node gives no proof of a block that the message needs. */
  | (WaitReason<'prunedState'> & { chainId: number; blockNumber: bigint })
  | WaitReason<'hubDelivery' | 'moduleDelivery' | 'undeliverable' | 'noHubClient'>
  | (WaitReason<'bandwidth'> & BandwidthShortfall)
  | (WaitReason<'delivery'> & { call: HandlerCall })
  /** `call` is there once the timeout needs nothing else. */
  | (WaitReason<'timeoutClaim'> & { call?: HandlerCall | undefined })
  | (WaitReason<'noReceiver'> & { address: Address })
  /** The contract at `address` was written for `version`, which the network does not speak. */
  | (WaitReason<'wrongVersion'> & { address: Address; version: 1 | 2 })
  | (WaitReason<'callbackReverts'> & { address: Address; revert: Revert })

export type IsmpMessageStatus = MessageStatusBase<IsmpMessage, IsmpStatusName, IsmpWaitReason> & {
  /** Of a POST request: the latest response that its receiver has dispatched. */
  response?: IsmpMessage<'postResponse'> | undefined
  /** Of a POST response: the id of the request that it answers. */
  requestId?: Hash | undefined
  /** Of a GET: what the hub read, sorted by key. */
  values?: readonly StorageValue[] | undefined
}
