import type { Client, TransactionReceipt } from 'viem'
import { type RelayParameters, relayByHand } from '../relay/relayByHand.ts'

export type DeliverIsmpMessageParameters = RelayParameters

/**
 * Relays a message oneself, from wherever it stands, consensus updates included. The wallet is on the
 * chain that receives it, which for a GET is the one that sent it. Resolves with the delivery's receipt.
 */
export function deliverIsmpMessage(
  client: Client,
  parameters: DeliverIsmpMessageParameters,
): Promise<TransactionReceipt> {
  return relayByHand(client, parameters, 'delivered')
}
