import type { Client } from 'viem'
import { buildPost, type PostParameters } from '../buildDispatch.ts'
import { type PaymentParameter, send } from '../payment.ts'
import type { IsmpMessage } from '../types.ts'

export type DispatchPostParameters = PostParameters & PaymentParameter
export type DispatchPostReturnType = IsmpMessage<'postRequest'>

/** Sends a POST request to a contract on another chain. Resolves once it is mined. */
export async function dispatchPost(
  client: Client,
  parameters: DispatchPostParameters,
): Promise<DispatchPostReturnType> {
  return send<'postRequest'>(client, await buildPost(client, parameters), parameters)
}
