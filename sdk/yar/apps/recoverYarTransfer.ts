import type { Client } from 'viem'
import { yarErc20BridgeAbi } from '../abis.ts'
import { YarTransferEndedError } from '../errors.ts'
import type { YarMessage } from '../message.ts'
import { assertWalletOn } from '../wallet.ts'
import { type AppParameters, callOwnApp } from './appCall.ts'
import { type GetYarTransferStateParameters, getYarTransferState } from './getYarTransferState.ts'

export type RecoverYarTransferParameters = GetYarTransferStateParameters &
  Omit<AppParameters, 'chain'>

/** Sends a rejected transfer again. The wallet is its owner's, on the source chain. */
export function retryYarTransfer(
  client: Client,
  parameters: RecoverYarTransferParameters,
): Promise<YarMessage> {
  return recover(client, 'retry', parameters)
}

/**
 * Cancels a transfer that has not arrived, and sends it back to its owner. The wallet is on the
 * destination chain. It is the owner's, or anyone's after `cancelYarTransfer`.
 */
export function refundYarTransfer(
  client: Client,
  parameters: RecoverYarTransferParameters,
): Promise<YarMessage> {
  return recover(client, 'refund', parameters)
}

/** Cancels from the source chain, for an owner who cannot act on the destination. */
export function cancelYarTransfer(
  client: Client,
  parameters: RecoverYarTransferParameters,
): Promise<YarMessage> {
  return recover(client, 'cancel', parameters)
}

async function recover(
  client: Client,
  functionName: 'retry' | 'refund' | 'cancel',
  parameters: RecoverYarTransferParameters,
): Promise<YarMessage> {
  const state = await getYarTransferState(client, parameters)
  const isRefund = functionName === 'refund'
  if (state !== 'open' && !(isRefund && state === 'cancelled'))
    throw new YarTransferEndedError(state)

  const { yarTx } = parameters.message
  const [chainId, address] = isRefund
    ? [yarTx.targetChainId, yarTx.target]
    : [yarTx.initialChainId, yarTx.sender]
  const wallet = await assertWalletOn(client, chainId, parameters)
  return callOwnApp(
    wallet,
    { address, abi: yarErc20BridgeAbi, functionName, args: [yarTx] },
    parameters,
  )
}
