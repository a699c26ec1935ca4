import type { Client } from 'viem'
import { buildPostResponse, type PostResponseParameters } from '../buildDispatch.ts'
import { type PaymentParameter, send } from '../payment.ts'
import type { IsmpMessage } from '../types.ts'

export type DispatchPostResponseParameters = PostResponseParameters & PaymentParameter
export type DispatchPostResponseReturnType = IsmpMessage<'postResponse'>

/** Answers a POST request that was delivered to the wallet's own account. Resolves once it is mined. */
export async function dispatchPostResponse(
  client: Client,
  parameters: DispatchPostResponseParameters,
): Promise<DispatchPostResponseReturnType> {
  return send<'postResponse'>(client, buildPostResponse(client, parameters), parameters)
}
