import { type Abi, type Client, getAbiItem, type Hash, isAddressEqual } from 'viem'
import { assertWalletChain, type Wallet } from '../../actions/assertWalletChain.ts'
import { confirm } from '../../actions/confirm.ts'
import { inTurn } from '../../actions/inTurn.ts'
import { broadcast, mayLackOwnWrite } from '../../actions/write.ts'
import { getChainSettings } from '../../clients/chain.ts'
import { resolveClients } from '../../clients/clients.ts'
import { retry } from '../../clients/lag.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import {
  type ContractCall,
  encodeCall,
  type WriteFunctionArgs,
  type WriteFunctionName,
} from '../contractCall.ts'
import { assertApprovals, hasAdditions, requestContract } from '../contracts.ts'
import { YarDeliveryRefusedError } from '../errors.ts'
import { withClaim } from '../fees/claims.ts'
import {
  assertTopUpParameters,
  type Funding,
  planAllowance,
  planTopUp,
  type TopUpParameters,
} from '../fees/topUp.ts'
import { getSentMessage, type YarMessage } from '../message.ts'
import { isUpstreamApp } from '../upstreamApps.ts'
import {
  grantAllowance,
  grantApproval,
  hasApproval,
  makeDeposit,
  type WriteParameters,
} from '../wallet.ts'
import type { YarTx } from '../yarTx.ts'
import { quoteYarAppCall } from './quoteYarAppCall.ts'

const authorizations = ['allowance', 'approval', 'approveAndCall', 'none'] as const

export type CallYarAppParameters<
  abi extends Abi | readonly unknown[] = Abi,
  functionName extends WriteFunctionName<abi> = WriteFunctionName<abi>,
  args extends WriteFunctionArgs<abi, functionName> = WriteFunctionArgs<abi, functionName>,
> = ContractCall<abi, functionName, args> &
  TopUpParameters &
  WriteParameters & {
    /** Source coin for the app. */
    value?: bigint | undefined
    /**
     * How the app may charge the wallet's deposit.
     * - `allowance`, the default, suits any app: it sets the allowance first, if that is too low.
     * - `approval` first approves this one YarTX, for an app that extends `YarApp`.
     *   YAR's own contracts lack it.
     * - `approveAndCall` takes one transaction, for an app that extends `YarApp`. A payable
     *   function gets the top-up as extra coin, and must pass it on as `_sendToPeer` does.
     * - `none` leaves it to you.
     */
    authorization?: (typeof authorizations)[number] | undefined
  }

/** Calls an app that sends a YarTX and returns it. If the wallet pays, it deposits what the quote lacks. */
export async function callYarApp<
  const abi extends Abi | readonly unknown[],
  functionName extends WriteFunctionName<abi>,
  const args extends WriteFunctionArgs<abi, functionName>,
>(client: Client, parameters: CallYarAppParameters<abi, functionName, args>): Promise<YarMessage> {
  return runAppCall(client, parameters as CallYarAppParameters)
}

/** `prepare` goes first in the wallet's turn, to approve tokens. */
export async function runAppCall(
  client: Client,
  call: CallYarAppParameters,
  prepare?: (wallet: Wallet) => Promise<void>,
): Promise<YarMessage> {
  assertTopUpParameters(call)
  if (call.authorization && !authorizations.includes(call.authorization))
    throw new InvalidArgumentError('authorization', `expected one of ${authorizations.join(', ')}`)
  const wallet = await assertWalletChain(client, call.chain)
  const clients = resolveClients(wallet, call)
  if (call.authorization === 'approval') await assertApprovals(wallet)

  // The turn lasts until the call is mined, so that the next one is simulated after it.
  return inTurn(wallet, async () => {
    await prepare?.(wallet)
    const { yarTx, inYarCoin, revert } = await retry(
      [wallet],
      () => quoteYarAppCall(wallet, call),
      (error) => mayLackOwnWrite(wallet, error),
    )
    if (revert && (await isUpstreamApp(wallet, yarTx.sender)))
      throw new YarDeliveryRefusedError(revert)
    const claim = { yarTx, amount: inYarCoin.total }
    return withClaim(clients, claim, async (earlier) => {
      const hash = isAddressEqual(yarTx.payer, wallet.account.address)
        ? await payAndCall(wallet, call, { clients, claim, earlier })
        : await callApp(wallet, call)
      return getSentMessage(wallet, await confirm(wallet, hash), yarTx)
    })
  })
}

async function payAndCall(
  wallet: Wallet,
  call: CallYarAppParameters,
  funding: Funding,
): Promise<Hash> {
  const { yarTx } = funding.claim
  const topUp = await planTopUp(wallet.chain, funding, call)
  if (call.authorization === 'approveAndCall' && (await hasAdditions(wallet)))
    return approveAndCall(wallet, call, yarTx, topUp)

  if (topUp > 0n) await makeDeposit(wallet, yarTx.payer, topUp)
  await authorize(wallet, call, funding)
  return callApp(wallet, call)
}

async function authorize(
  wallet: Wallet,
  { authorization }: CallYarAppParameters,
  funding: Funding,
): Promise<unknown> {
  const { yarTx } = funding.claim
  if (authorization === 'none' || (await hasApproval(wallet, yarTx))) return
  if (authorization === 'approval') return grantApproval(wallet, yarTx)
  const allowance = await planAllowance(funding)
  return allowance && grantAllowance(wallet, yarTx.sender, allowance)
}

async function approveAndCall(
  wallet: Wallet,
  call: CallYarAppParameters,
  yarTx: YarTx,
  topUp: bigint,
): Promise<Hash> {
  if (!isAddressEqual(yarTx.sender, call.address))
    throw new InvalidArgumentError(
      'authorization',
      `the YarTX is sent by ${yarTx.sender}, not by the app`,
    )
  const carriesTopUp = isPayable(call) && !getChainSettings(wallet.chain).yar?.feeToken
  if (topUp > 0n && !carriesTopUp) await makeDeposit(wallet, yarTx.payer, topUp)
  const request = requestContract(wallet)
  return broadcast(wallet, {
    ...request,
    // It passes the app's errors on.
    abi: [...request.abi, ...call.abi.filter(({ type }) => type === 'error')],
    functionName: 'approveAndCallApp',
    args: [encodeCall(call), yarTx],
    value: (call.value ?? 0n) + (carriesTopUp ? topUp : 0n),
  })
}

function callApp(
  wallet: Wallet,
  { address, abi, functionName, args, value }: CallYarAppParameters,
): Promise<Hash> {
  return broadcast(wallet, { address, abi, functionName, args, value })
}

function isPayable({ abi, functionName, args }: ContractCall): boolean {
  const item = getAbiItem({ abi, name: functionName, args })
  return item?.type === 'function' && item.stateMutability === 'payable'
}
