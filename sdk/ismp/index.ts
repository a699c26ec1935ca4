export type { IsmpChainSettings } from '../clients/chain.ts'
export { isModuleChain } from '../clients/chain.ts'
export {
  feeTokenAbi,
  ismpHandlerAbi,
  ismpHandlerV2Abi,
  ismpHostAbi,
  ismpHostV2Abi,
} from '../contracts/generated/ismp.ts'
export { type ClaimIsmpTimeoutParameters, claimIsmpTimeout } from './actions/claimIsmpTimeout.ts'
export {
  type DeliverIsmpMessageParameters,
  deliverIsmpMessage,
} from './actions/deliverIsmpMessage.ts'
export {
  type DispatchGetParameters,
  type DispatchGetReturnType,
  dispatchGet,
} from './actions/dispatchGet.ts'
export {
  type DispatchPostParameters,
  type DispatchPostReturnType,
  dispatchPost,
} from './actions/dispatchPost.ts'
export {
  type DispatchPostResponseParameters,
  type DispatchPostResponseReturnType,
  dispatchPostResponse,
} from './actions/dispatchPostResponse.ts'
export { type FundIsmpMessageParameters, fundIsmpMessage } from './actions/fundIsmpMessage.ts'
export { type QuoteGetParameters, quoteGet } from './actions/quoteGet.ts'
export { type QuotePostParameters, quotePost } from './actions/quotePost.ts'
export { type QuotePostResponseParameters, quotePostResponse } from './actions/quotePostResponse.ts'
export { hashIsmpPacket } from './commitment.ts'
export { type IsmpActions, ismpActions } from './decorator.ts'
export * from './errors.ts'
export * from './gateway/index.ts'
export * from './getKeys.ts'
export { createIsmpHubClient, type IsmpHubClient, type IsmpHubClientConfig } from './hubClient.ts'
export type { HubEvent, HubHeader } from './hubSchema.ts'
export * from './moduleChain/index.ts'
export type { IsmpFees, IsmpQuote } from './quote.ts'
export {
  parseStateMachineId,
  type StateMachine,
  toChainId,
  toStateMachineId,
} from './stateMachine.ts'
export type { IsmpMessageStatus, IsmpStatusName, IsmpWaitReason } from './status.ts'
export type {
  GetRequest,
  GetResponse,
  IsmpMessage,
  IsmpPacket,
  PostRequest,
  PostResponse,
  StorageValue,
} from './types.ts'
