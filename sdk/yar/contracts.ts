import type { Address, Client, Hash } from 'viem'
import { readContract } from 'viem/actions'
import { findRevertData } from '../actions/decodeRevert.ts'
import { findContractAddress, getContractAddress } from '../clients/chain.ts'
import {
  type ChainClient,
  type Clients,
  chainClients,
  findChainClient,
} from '../clients/clients.ts'
import { yarHubCoreAbi, yarRequestCoreAbi } from '../contracts/generated/yar.ts'
import { MissingClientError, UnknownDestinationError } from '../errors/network.ts'
import { yarResponseAbi } from './abis.ts'
import { YarUnsupportedError } from './errors.ts'

type Contract<abi> = { address: Address; abi: abi }

export function requestContract({ chain }: Client): Contract<typeof yarRequestCoreAbi> {
  return { address: getContractAddress(chain, 'yarRequest'), abi: yarRequestCoreAbi }
}

export function responseContract({ chain }: Client): Contract<typeof yarResponseAbi> {
  return { address: getContractAddress(chain, 'yarResponse'), abi: yarResponseAbi }
}

export function hubContract({ chain }: Client): Contract<typeof yarHubCoreAbi> {
  return { address: getContractAddress(chain, 'yarHub'), abi: yarHubCoreAbi }
}

export function getHubClient(clients: Clients): ChainClient {
  const hub = chainClients(clients).find(({ chain }) => findContractAddress(chain, 'yarHub'))
  if (!hub) throw new MissingClientError('the YAR chain, which has `contracts.yarHub`')
  return hub
}

export function findDestination(clients: Clients, chainId: bigint): ChainClient | undefined {
  const client = findChainClient(clients, chainId)
  return findContractAddress(client?.chain, 'yarResponse') ? client : undefined
}

export function getDestination(clients: Clients, chainId: bigint): ChainClient {
  const client = findDestination(clients, chainId)
  if (!client) throw new UnknownDestinationError('YAR', `chain ${chainId}`)
  return client
}

/** Reads one of our additions to the contracts. `undefined` on YAR's own, which lack them. */
export async function ifSupported<result>(read: Promise<result>): Promise<result | undefined> {
  try {
    return await read
  } catch (error) {
    if (findRevertData(error) === undefined) throw error
    return undefined
  }
}

/** Whether a chain's YarRequest has `depositAndSend`, one-time approvals and the like. */
export async function hasAdditions(client: Client): Promise<boolean> {
  const read = readContract(client, { ...requestContract(client), functionName: 'trustedPayer' })
  return (await ifSupported(read)) !== undefined
}

/** Refuses by name what would be a bare revert on YAR's own YarRequest. */
export async function assertAdditions(client: Client, lack: string, advice: string): Promise<void> {
  if (!(await hasAdditions(client))) throw new YarUnsupportedError(lack, advice)
}

export function assertApprovals(client: Client): Promise<void> {
  const advice = "Use an allowance: `authorization: 'allowance'`, or `setYarAllowance`."
  return assertAdditions(client, 'one-time approvals or permits', advice)
}

export const hubStatus = { notExists: 0, waitForPay: 1, inProgress: 2, completed: 3 } as const

export type HubRecord = { status: number; lockedFees: bigint; usedFees: bigint; targetTxHash: Hash }

export async function readHubRecord(
  hub: Client,
  id: Hash,
  blockNumber?: bigint,
): Promise<HubRecord> {
  const [, status, lockedFees, usedFees, , targetTxHash] = await readContract(hub, {
    ...hubContract(hub),
    functionName: 'wrappedYarTXs',
    args: [id],
    blockNumber,
  })
  return { status, lockedFees, usedFees, targetTxHash }
}

/** Whether the hub has credited a deposit, if it keeps that. */
export function isCredited(
  hub: Client,
  id: Hash,
  blockNumber?: bigint,
): Promise<boolean | undefined> {
  const contract = { ...hubContract(hub), blockNumber }
  return ifSupported(readContract(hub, { ...contract, functionName: 'credited', args: [id] }))
}

/** The block that delivered a YarTX, where the destination keeps that. */
export async function readDeliveryBlock(client: Client, id: Hash): Promise<bigint | undefined> {
  const contract = responseContract(client)
  const read = readContract(client, { ...contract, functionName: 'deliveredAt', args: [id] })
  return (await ifSupported(read)) || undefined
}
