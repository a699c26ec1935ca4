import type { Address, Hash } from 'viem'
import type { Revert } from '../../actions/decodeRevert.ts'
import type { BlockWait, FinalityWait } from '../../protocol/blockWaits.ts'
import type { MessageStatusBase, WaitReason } from '../../protocol/types.ts'
import type { YarMessage } from '../message.ts'

export const yarStatusNames = [
  'SOURCE',
  'SOURCE_FINALIZED',
  'WAIT_FOR_PAY',
  'IN_PROGRESS',
  'COMPLETED',
  'REJECTED',
] as const

export type YarStatusName = (typeof yarStatusNames)[number]

/** In YAR coin. `required` is what the hub would lock now. */
export type Shortfall = { payer: Address; required: bigint; available: bigint; shortBy: bigint }

export type YarWaitReason =
  | FinalityWait
  | BlockWait
  | (WaitReason<'deposit'> & Shortfall)
  | (WaitReason<'allowance'> & Shortfall & { spender: Address })
  | (WaitReason<'unknownDestination'> & { chainId: bigint })
  /** The hub cannot store the YarTX. Only YAR's own YarRequest lets one this large be sent. */
  | WaitReason<'dataTooLarge'>
  /** `shortBy` is in that chain's coin. */
  | (WaitReason<'relayerCoin'> & { chainId: number; relayer: Address; shortBy: bigint })
  /** Nothing is lacking: the relayer has yet to act. */
  | WaitReason<'relayer'>

export type YarMessageStatus = MessageStatusBase<YarMessage, YarStatusName, YarWaitReason> & {
  /** In YAR coin, from `IN_PROGRESS` on. `used` and `returned` are set at the end. */
  fees?: { locked: bigint; used?: bigint | undefined; returned?: bigint | undefined } | undefined
  /** The relayer's transaction on the destination, once the YarTX has ended. */
  delivery?: { chainId: number; transactionHash: Hash } | undefined
  /** Why the target refused, once `REJECTED`. Pass its `data` to `decodeRevert` with your ABI. */
  revert?: Revert | undefined
}
