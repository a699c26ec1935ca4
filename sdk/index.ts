export { decodeRevert, type Revert } from './actions/decodeRevert.ts'
export type { Halt } from './actions/halts.ts'
export {
  type ChainBalances,
  type GetBalancesParameters,
  type GetBalancesReturnType,
  getBalances,
} from './balances/getBalances.ts'
export { type ChainSettings, defineCrossyardChain } from './clients/chain.ts'
export type { Clients } from './clients/clients.ts'
export { watchNetwork } from './clients/watchNetwork.ts'
export { CrossyardError } from './errors/base.ts'
export { InvalidArgumentError } from './errors/input.ts'
export {
  MessageDroppedError,
  MessageNotFoundError,
  MessageSearchLimitError,
  WaitForMessageTimeoutError,
} from './errors/message.ts'
export {
  ChainNotConfiguredError,
  MissingClientError,
  NodeBehindError,
  UnknownDestinationError,
} from './errors/network.ts'
export { InsufficientTokenBalanceError } from './errors/token.ts'
export { MissingAccountError, TransactionFailedError, WrongChainError } from './errors/wallet.ts'
export * from './ismp/index.ts'
export { type GetMessageParameters, getMessage } from './messages/getMessage.ts'
export { type GetMessageStatusParameters, getMessageStatus } from './messages/getMessageStatus.ts'
export { type GetMessagesParameters, getMessages } from './messages/getMessages.ts'
export {
  type ListedMessage,
  type ListMessagesParameters,
  type ListMessagesReturnType,
  listMessages,
} from './messages/listMessages.ts'
export type { Message, MessageStatus } from './messages/message.ts'
export type { MessageCursor } from './messages/searchLimits.ts'
export { type WaitForMessageParameters, waitForMessage } from './messages/waitForMessage.ts'
export { type WatchMessageParameters, watchMessage } from './messages/watchMessage.ts'
export type { MessageOutcome, MessageStep } from './protocol/types.ts'
export * from './yar/index.ts'
