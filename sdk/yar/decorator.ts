import type { Abi, Client } from 'viem'
import { type BoundActions, bindActions } from '../actions/bindActions.ts'
import { approveYarTx } from './actions/approveYarTx.ts'
import { type CallYarAppParameters, callYarApp } from './actions/callYarApp.ts'
import { depositYar } from './actions/depositYar.ts'
import { getYarAllowance } from './actions/getYarAllowance.ts'
import { getYarDeposit } from './actions/getYarDeposit.ts'
import { type QuoteYarAppCallParameters, quoteYarAppCall } from './actions/quoteYarAppCall.ts'
import { quoteYarTx } from './actions/quoteYarTx.ts'
import { sendYarTx } from './actions/sendYarTx.ts'
import { setYarAllowance } from './actions/setYarAllowance.ts'
import { signYarPermit } from './actions/signYarPermit.ts'
import { submitYarPermit } from './actions/submitYarPermit.ts'
import { withdrawYar } from './actions/withdrawYar.ts'
import { type WriteYarContractParameters, writeYarContract } from './actions/writeYarContract.ts'
import { bridgeYarErc20 } from './apps/bridgeYarErc20.ts'
import { bridgeYarErc721 } from './apps/bridgeYarErc721.ts'
import { bridgeYarErc1155 } from './apps/bridgeYarErc1155.ts'
import { deployYarBridgedToken } from './apps/deployYarBridgedToken.ts'
import { getYarBridgedToken } from './apps/getYarBridgedToken.ts'
import { getYarInbox } from './apps/getYarInbox.ts'
import { getYarTransferState } from './apps/getYarTransferState.ts'
import { quoteYarErc20Transfer } from './apps/quoteYarErc20Transfer.ts'
import {
  cancelYarTransfer,
  refundYarTransfer,
  retryYarTransfer,
} from './apps/recoverYarTransfer.ts'
import { sendYarText } from './apps/sendYarText.ts'
import type { WriteFunctionArgs, WriteFunctionName } from './contractCall.ts'

const actions = {
  approveYarTx,
  callYarApp,
  depositYar,
  getYarAllowance,
  getYarDeposit,
  quoteYarAppCall,
  quoteYarTx,
  sendYarTx,
  setYarAllowance,
  signYarPermit,
  submitYarPermit,
  withdrawYar,
  writeYarContract,
  bridgeYarErc20,
  bridgeYarErc721,
  bridgeYarErc1155,
  deployYarBridgedToken,
  getYarBridgedToken,
  getYarInbox,
  getYarTransferState,
  quoteYarErc20Transfer,
  sendYarText,
  cancelYarTransfer,
  refundYarTransfer,
  retryYarTransfer,
}

/** Binding a function's first argument would lose its type parameters, so these are spelled out. */
type GenericActions = {
  callYarApp<
    const abi extends Abi | readonly unknown[],
    functionName extends WriteFunctionName<abi>,
    const args extends WriteFunctionArgs<abi, functionName>,
  >(parameters: CallYarAppParameters<abi, functionName, args>): ReturnType<typeof callYarApp>
  quoteYarAppCall<
    const abi extends Abi | readonly unknown[],
    functionName extends WriteFunctionName<abi>,
    const args extends WriteFunctionArgs<abi, functionName>,
  >(
    parameters: QuoteYarAppCallParameters<abi, functionName, args>,
  ): ReturnType<typeof quoteYarAppCall>
  writeYarContract<
    const abi extends Abi | readonly unknown[],
    functionName extends WriteFunctionName<abi>,
    const args extends WriteFunctionArgs<abi, functionName>,
  >(
    parameters: WriteYarContractParameters<abi, functionName, args>,
  ): ReturnType<typeof writeYarContract>
}

export type YarActions = GenericActions & Omit<BoundActions<typeof actions>, keyof GenericActions>

/** Adds every YAR action to a client: `wallet.extend(yarActions)`. */
export function yarActions(client: Client): YarActions {
  return bindActions(client, actions) as YarActions
}
