import { type Address, type Client, type Hex, hexToBigInt } from 'viem'
import { getContractEvents, getStorageAt } from 'viem/actions'
import { getChainSettings, getContractAddress } from '../clients/chain.ts'
import { ismpHostAbi } from '../contracts/generated/ismp.ts'

type Host = { address: Address; abi: typeof ismpHostAbi }

export function hostOf(client: Client): Host {
  return { address: getContractAddress(client.chain, 'ismpHost'), abi: ismpHostAbi }
}

/** The filter for a host's whole history. */
export function hostHistory(client: Client): Host & { fromBlock: bigint; strict: true } {
  const { firstBlock = 0n } = getChainSettings(client.chain)
  return { ...hostOf(client), fromBlock: firstBlock, strict: true }
}

export async function isSlotSet(client: Client, slot: Hex, blockNumber?: bigint): Promise<boolean> {
  const word = await getStorageAt(client, { address: hostOf(client).address, slot, blockNumber })
  return hexToBigInt(word ?? '0x') !== 0n
}

export type HostUpdate = { height: bigint; blockNumber: bigint; transactionHash: Hex }

/** The first update of a host to a hub block at or above `minHeight` that no fisherman vetoed. */
export async function findHostUpdate(
  client: Client,
  minHeight: bigint,
): Promise<HostUpdate | undefined> {
  const [updates, vetoes] = await Promise.all([
    getContractEvents(client, { ...hostHistory(client), eventName: 'StateMachineUpdated' }),
    getContractEvents(client, { ...hostHistory(client), eventName: 'StateCommitmentVetoed' }),
  ])
  const vetoed = new Set(vetoes.map(({ args }) => args.height))
  const log = updates.find(({ args }) => args.height >= minHeight && !vetoed.has(args.height))
  return log && { ...log, height: log.args.height }
}
