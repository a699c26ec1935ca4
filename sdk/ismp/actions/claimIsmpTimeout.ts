import type { Client } from 'viem'
import type { ReceiptOn } from '../moduleChain/client.ts'
import { type RelayParameters, relayByHand } from '../relay/relayByHand.ts'

export type ClaimIsmpTimeoutParameters = RelayParameters

/**
 * Proves that a message missed its deadline, which runs its sender's timeout callback and refunds its
 * fee. The wallet is on the chain that sent it. Resolves with the timeout's receipt.
 */
export function claimIsmpTimeout<client extends Client>(
  client: client,
  parameters: ClaimIsmpTimeoutParameters,
): Promise<ReceiptOn<client>> {
  return relayByHand(client, parameters, 'timed out')
}
