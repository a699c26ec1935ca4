export type { YarChainSettings } from '../clients/chain.ts'
export * from './abis.ts'
export { type ApproveYarTxParameters, approveYarTx } from './actions/approveYarTx.ts'
export { type CallYarAppParameters, callYarApp } from './actions/callYarApp.ts'
export { type DepositYarParameters, depositYar } from './actions/depositYar.ts'
export { type GetYarAllowanceParameters, getYarAllowance } from './actions/getYarAllowance.ts'
export { type GetYarDepositParameters, getYarDeposit } from './actions/getYarDeposit.ts'
export { type QuoteYarAppCallParameters, quoteYarAppCall } from './actions/quoteYarAppCall.ts'
export { type QuoteYarTxParameters, quoteYarTx, type YarQuote } from './actions/quoteYarTx.ts'
export { type SendYarTxParameters, sendYarTx } from './actions/sendYarTx.ts'
export { type SetYarAllowanceParameters, setYarAllowance } from './actions/setYarAllowance.ts'
export { type SignYarPermitParameters, signYarPermit } from './actions/signYarPermit.ts'
export { type SubmitYarPermitParameters, submitYarPermit } from './actions/submitYarPermit.ts'
export { type WithdrawYarParameters, withdrawYar } from './actions/withdrawYar.ts'
export { type WriteYarContractParameters, writeYarContract } from './actions/writeYarContract.ts'
export { type BridgeYarErc20Parameters, bridgeYarErc20 } from './apps/bridgeYarErc20.ts'
export { type BridgeYarErc721Parameters, bridgeYarErc721 } from './apps/bridgeYarErc721.ts'
export { type BridgeYarErc1155Parameters, bridgeYarErc1155 } from './apps/bridgeYarErc1155.ts'
export {
  type DeployYarBridgedTokenParameters,
  deployYarBridgedToken,
} from './apps/deployYarBridgedToken.ts'
export { type GetYarBridgedTokenParameters, getYarBridgedToken } from './apps/getYarBridgedToken.ts'
export {
  type GetYarInboxParameters,
  type GetYarInboxReturnType,
  getYarInbox,
} from './apps/getYarInbox.ts'
export {
  type GetYarTransferStateParameters,
  getYarTransferState,
  type YarTransferState,
} from './apps/getYarTransferState.ts'
export {
  type QuoteYarErc20TransferParameters,
  quoteYarErc20Transfer,
} from './apps/quoteYarErc20Transfer.ts'
export {
  cancelYarTransfer,
  type RecoverYarTransferParameters,
  refundYarTransfer,
  retryYarTransfer,
} from './apps/recoverYarTransfer.ts'
export { type SendYarTextParameters, sendYarText } from './apps/sendYarText.ts'
export { type YarActions, yarActions } from './decorator.ts'
export * from './errors.ts'
export type { YarFees } from './fees/price.ts'
export type { YarMessage } from './message.ts'
export type { YarPermit } from './permit.ts'
export type { YarMessageStatus, YarStatusName, YarWaitReason } from './status/types.ts'
export { buildYarTx, hashYarTx, type YarTx, type YarTxInput } from './yarTx.ts'
