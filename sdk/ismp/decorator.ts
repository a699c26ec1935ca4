import type { Client } from 'viem'
import { claimIsmpTimeout } from './actions/claimIsmpTimeout.ts'
import { deliverIsmpMessage } from './actions/deliverIsmpMessage.ts'
import { dispatchGet } from './actions/dispatchGet.ts'
import { dispatchPost } from './actions/dispatchPost.ts'
import { dispatchPostResponse } from './actions/dispatchPostResponse.ts'
import { fundIsmpMessage } from './actions/fundIsmpMessage.ts'
import { quoteGet } from './actions/quoteGet.ts'
import { quotePost } from './actions/quotePost.ts'
import { quotePostResponse } from './actions/quotePostResponse.ts'

type Bound<action> = action extends (client: Client, parameters: infer parameters) => infer result
  ? (parameters: parameters) => result
  : never

export type IsmpActions = {
  claimIsmpTimeout: Bound<typeof claimIsmpTimeout>
  deliverIsmpMessage: Bound<typeof deliverIsmpMessage>
  dispatchGet: Bound<typeof dispatchGet>
  dispatchPost: Bound<typeof dispatchPost>
  dispatchPostResponse: Bound<typeof dispatchPostResponse>
  fundIsmpMessage: Bound<typeof fundIsmpMessage>
  quoteGet: Bound<typeof quoteGet>
  quotePost: Bound<typeof quotePost>
  quotePostResponse: Bound<typeof quotePostResponse>
}

/** Adds the ISMP actions to a client: `client.extend(ismpActions)`. */
export function ismpActions(client: Client): IsmpActions {
  return {
    claimIsmpTimeout: (parameters) => claimIsmpTimeout(client, parameters),
    deliverIsmpMessage: (parameters) => deliverIsmpMessage(client, parameters),
    dispatchGet: (parameters) => dispatchGet(client, parameters),
    dispatchPost: (parameters) => dispatchPost(client, parameters),
    dispatchPostResponse: (parameters) => dispatchPostResponse(client, parameters),
    fundIsmpMessage: (parameters) => fundIsmpMessage(client, parameters),
    quoteGet: (parameters) => quoteGet(client, parameters),
    quotePost: (parameters) => quotePost(client, parameters),
    quotePostResponse: (parameters) => quotePostResponse(client, parameters),
  }
}
