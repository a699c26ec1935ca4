import type { Client } from 'viem'
import type { ReceiptOn } from '../moduleChain/client.ts'
import { type RelayParameters, relayByHand } from '../relay/relayByHand.ts'

export type DeliverIsmpMessageParameters = RelayParameters

/**
 * Relays a message oneself, from wherever it stands, consensus updates included. The wallet is on the
 * chain that receives it, which for a GET is the one that sent it. Resolves with the delivery's receipt.
 */
export function deliverIsmpMessage<client extends Client>(
  client: client,
  parameters: DeliverIsmpMessageParameters,
): Promise<ReceiptOn<client>> {
  return relayByHand(client, parameters, 'delivered')
}
