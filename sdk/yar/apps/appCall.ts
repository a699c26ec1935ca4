import { type Address, type Client, zeroAddress } from 'viem'
import type { Wallet } from '../../actions/assertWalletChain.ts'
import { resolveClients } from '../../clients/clients.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { runAppCall } from '../actions/callYarApp.ts'
import {
  assertAnotherChain,
  type ChainOrId,
  toAccountAddress,
  toChainId,
  toOwnChainId,
} from '../arguments.ts'
import type { ContractCall } from '../contractCall.ts'
import { getDestination } from '../contracts.ts'
import type { TopUpParameters } from '../fees/topUp.ts'
import type { YarMessage } from '../message.ts'
import { isUpstreamApp } from '../upstreamApps.ts'
import type { WriteParameters } from '../wallet.ts'

export type AppParameters = TopUpParameters & WriteParameters

export type RouteParameters = AppParameters & { targetChain: ChainOrId }

export type TransferParameters = RouteParameters & {
  /** Defaults to the wallet's address. */
  recipient?: Address | undefined
}

/** Calls the messenger or a bridge, in one transaction where the contracts allow. */
export async function callOwnApp(
  client: Client,
  call: ContractCall & { value?: bigint | undefined },
  { chain, clients, deposit, maxTopUp }: AppParameters,
  prepare?: (wallet: Wallet, isUpstream: boolean) => Promise<void>,
): Promise<YarMessage> {
  const isUpstream = await isUpstreamApp(client, call.address)
  // YAR's own apps would take YarRequest for the user.
  const authorization = isUpstream ? 'allowance' : 'approveAndCall'
  const options = { chain, clients, deposit, maxTopUp, authorization } as const
  return runAppCall(client, { ...call, ...options }, async (wallet) =>
    prepare?.(wallet, isUpstream),
  )
}

export function toTargetChainId(client: Client, parameters: RouteParameters): bigint {
  const id = toChainId('targetChain', parameters.targetChain)
  assertAnotherChain('targetChain', toOwnChainId(client), id)
  getDestination(resolveClients(client, parameters), id)
  return id
}

/** The last two arguments of every bridge's `transferTo`. */
export function toDestination(client: Client, parameters: TransferParameters): [bigint, Address] {
  const recipient = toAccountAddress(client, 'recipient', parameters.recipient)
  if (recipient === zeroAddress)
    throw new InvalidArgumentError('recipient', 'it is the zero address')
  return [toTargetChainId(client, parameters), recipient]
}
