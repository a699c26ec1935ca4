import type { Client } from 'viem'
import { buildGet, type GetParameters } from '../buildDispatch.ts'
import { type PaymentParameter, send } from '../payment.ts'
import type { IsmpMessage } from '../types.ts'

export type DispatchGetParameters = GetParameters & PaymentParameter
export type DispatchGetReturnType = IsmpMessage<'getRequest'>

/** Asks for proven values from another chain's state. Resolves once it is mined. */
export async function dispatchGet(
  client: Client,
  parameters: DispatchGetParameters,
): Promise<DispatchGetReturnType> {
  return send<'getRequest'>(client, await buildGet(client, parameters), parameters)
}
