import type { Client, TransactionReceipt } from 'viem'
import { type RelayParameters, relayByHand } from '../relay/relayByHand.ts'

export type ClaimIsmpTimeoutParameters = RelayParameters

/**
 * Proves that a message missed its deadline, which runs its sender's timeout callback and refunds its
 * fee. The wallet is on the chain that sent it. Resolves with the timeout's receipt.
 */
export function claimIsmpTimeout(
  client: Client,
  parameters: ClaimIsmpTimeoutParameters,
): Promise<TransactionReceipt> {
  return relayByHand(client, parameters, 'timed out')
}
