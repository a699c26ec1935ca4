import type { Client } from 'viem'
import { type BoundActions, bindActions } from '../actions/bindActions.ts'
import { claimIsmpTimeout } from './actions/claimIsmpTimeout.ts'
import { deliverIsmpMessage } from './actions/deliverIsmpMessage.ts'
import { dispatchGet } from './actions/dispatchGet.ts'
import { dispatchPost } from './actions/dispatchPost.ts'
import { dispatchPostResponse } from './actions/dispatchPostResponse.ts'
import { fundIsmpMessage } from './actions/fundIsmpMessage.ts'
import { quoteGet } from './actions/quoteGet.ts'
import { quotePost } from './actions/quotePost.ts'
import { quotePostResponse } from './actions/quotePostResponse.ts'
import { getGatewayAsset } from './gateway/getGatewayAsset.ts'
import { getGatewayBalance } from './gateway/getGatewayBalance.ts'
import { quoteTeleport } from './gateway/quoteTeleport.ts'
import { teleport } from './gateway/teleport.ts'
import { callModule } from './moduleChain/callModule.ts'
import { queryModule } from './moduleChain/queryModule.ts'
import { submitCall } from './moduleChain/submitCall.ts'

const actions = {
  claimIsmpTimeout,
  deliverIsmpMessage,
  dispatchGet,
  dispatchPost,
  dispatchPostResponse,
  fundIsmpMessage,
  quoteGet,
  quotePost,
  quotePostResponse,
  getGatewayAsset,
  getGatewayBalance,
  quoteTeleport,
  teleport,
  callModule,
  queryModule,
  submitCall,
}

export type IsmpActions = BoundActions<typeof actions>

/** Adds every ISMP action to a client: `wallet.extend(ismpActions)`. */
export function ismpActions(client: Client): IsmpActions {
  return bindActions(client, actions)
}
