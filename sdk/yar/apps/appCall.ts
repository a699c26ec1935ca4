import { type Address, type Client, zeroAddress } from 'viem'
import { readContract } from 'viem/actions'
import type { Wallet } from '../../actions/assertWalletChain.ts'
import { resolveClients } from '../../clients/clients.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { yarErc20BridgeAbi } from '../abis.ts'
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
import type { WriteParameters } from '../wallet.ts'

export type AppParameters = TopUpParameters & WriteParameters

export type RouteParameters = AppParameters & { targetChain: ChainOrId }

export type TransferParameters = RouteParameters & {
  /** Defaults to the wallet's address. */
  recipient?: Address | undefined
}

/** Calls one of our apps, in one transaction where the chain allows. */
export function callOwnApp(
  client: Client,
  call: ContractCall & { value?: bigint | undefined },
  { chain, clients, deposit, maxTopUp }: AppParameters,
  prepare?: (wallet: Wallet) => Promise<void>,
): Promise<YarMessage> {
  const options = { chain, clients, deposit, maxTopUp, authorization: 'approveAndCall' } as const
  return runAppCall(client, { ...call, ...options }, prepare)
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

/** A bridge burns its own stand-ins, and needs no approval for them. */
export async function isStandIn(client: Client, bridge: Address, token: Address): Promise<boolean> {
  const origins = { address: bridge, abi: yarErc20BridgeAbi, functionName: 'origins' } as const
  const [chainId] = await readContract(client, { ...origins, args: [token] })
  return chainId !== 0n
}
