import type { Client, Hash } from 'viem'
import { assertWalletChain, type Wallet } from '../../actions/assertWalletChain.ts'
import { confirm } from '../../actions/confirm.ts'
import { inTurn } from '../../actions/inTurn.ts'
import { broadcast } from '../../actions/write.ts'
import { getChainSettings } from '../../clients/chain.ts'
import { resolveClients } from '../../clients/clients.ts'
import { hasAdditions, requestContract } from '../contracts.ts'
import { withClaim } from '../fees/claims.ts'
import { assertTopUpParameters, planTopUp, type TopUpParameters } from '../fees/topUp.ts'
import { getSentMessage, type YarMessage } from '../message.ts'
import {
  assertOwnAddress,
  assertWalletOn,
  hasApproval,
  makeDeposit,
  mined,
  prepareDeposit,
  type WriteParameters,
} from '../wallet.ts'
import type { YarTx } from '../yarTx.ts'
import { quoteYarTx, resolveYarTx, type YarTxParameters } from './quoteYarTx.ts'

export type SendYarTxParameters = YarTxParameters & TopUpParameters & WriteParameters

/**
 * Sends coin, a call or both to another chain, and resolves once the source chain has mined it.
 * If the wallet is the payer, it deposits what the quote lacks.
 */
export async function sendYarTx(
  client: Client,
  parameters: SendYarTxParameters,
): Promise<YarMessage> {
  const yarTx = resolveYarTx(client, parameters)
  const wallet = await ('yarTx' in parameters
    ? assertWalletOn(client, yarTx.initialChainId, parameters)
    : assertWalletChain(client, parameters.chain))
  assertOwnAddress(wallet, 'sender', yarTx.sender)
  const limits = topUpParameters(yarTx, parameters)
  const clients = resolveClients(wallet, parameters)

  const { inYarCoin } = await quoteYarTx(wallet, { yarTx, clients })
  const claim = { yarTx, amount: inYarCoin.total }
  return withClaim(clients, claim, async (earlier) => {
    const topUp = await planTopUp(wallet.chain, { clients, claim, earlier }, limits)
    const hash = await inTurn(wallet, () => submit(wallet, yarTx, topUp))
    return getSentMessage(wallet, await confirm(wallet, hash), yarTx)
  })
}

function topUpParameters(yarTx: YarTx, parameters: SendYarTxParameters): TopUpParameters {
  const inYarTx = 'yarTx' in parameters ? parameters.yarTx.depositToYarAmount : undefined
  // Nobody expects a send to pay into someone else's account.
  const deposit = parameters.deposit ?? inYarTx ?? (yarTx.payer === yarTx.sender ? undefined : 0n)
  const limits = { deposit, maxTopUp: parameters.maxTopUp }
  assertTopUpParameters(limits)
  return limits
}

async function submit(wallet: Wallet, yarTx: YarTx, topUp: bigint): Promise<Hash> {
  const request = requestContract(wallet)
  const isApproved = await hasApproval(wallet, yarTx)
  if (topUp > 0n && !isApproved && (await hasAdditions(wallet)))
    return depositAndSend(wallet, yarTx, topUp)

  if (topUp > 0n) await makeDeposit(wallet, yarTx.payer, topUp)
  const functionName = isApproved ? 'sendFrom' : 'send'
  return broadcast(wallet, { ...request, functionName, args: [yarTx] })
}

async function depositAndSend(wallet: Wallet, yarTx: YarTx, amount: bigint): Promise<Hash> {
  const call = {
    ...requestContract(wallet),
    functionName: 'depositAndSend',
    args: [yarTx, amount],
    value: await prepareDeposit(wallet, amount),
  }
  if (!getChainSettings(wallet.chain).yar?.feeToken) return broadcast(wallet, call)
  // Until this is mined, the next send would count on the same token allowance.
  return mined(wallet, call)
}
