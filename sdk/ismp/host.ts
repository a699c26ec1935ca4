import {
  type Address,
  type Chain,
  type Client,
  type ContractEventName,
  type GetContractEventsParameters,
  type GetContractEventsReturnType,
  type Hex,
  hexToBigInt,
} from 'viem'
import { getBlockNumber, getContractEvents, getStorageAt } from 'viem/actions'
import { readLogs } from '../actions/readLogs.ts'
import { getChainSettings, getContractAddress } from '../clients/chain.ts'
import { hostMessagesCoreAbi, iIsmpDispatcherV1Abi } from '../contracts/generated/ismp.ts'
import { blockRanges } from '../protocol/blockRanges.ts'

/** What the SDK uses of every version's host, and version 1's POST responses. */
export const hostAbi = /*#__PURE__*/ (() =>
  [...hostMessagesCoreAbi, ...iIsmpDispatcherV1Abi] as const)()

type Host = { address: Address; abi: typeof hostAbi }

export function hostOf(client: Client): Host {
  return { address: getContractAddress(client.chain, 'ismpHost'), abi: hostAbi }
}

/** Ranges that cover a host's history, newest first. Most searches end in the first. */
export async function hostRanges(
  client: Client,
  last?: bigint,
): Promise<ReturnType<typeof blockRanges>> {
  const { firstBlock = 0n } = getChainSettings(client.chain)
  return blockRanges(firstBlock, last ?? (await getBlockNumber(client, { cacheTime: 0 })))
}

/** A host's events of one kind, by default up to the head. */
export function getHostEvents<name extends ContractEventName<Host['abi']>>(
  client: Client,
  query: {
    eventName: name
    args?: GetContractEventsParameters<Host['abi'], name>['args']
    fromBlock: bigint
    toBlock?: bigint
  },
): Promise<GetContractEventsReturnType<Host['abi'], name, true>> {
  const { fromBlock, toBlock } = query
  return readLogs(client, { fromBlock, toBlock }, (part) =>
    getContractEvents<Chain | undefined, Host['abi'], name, true, bigint, bigint>(client, {
      ...hostOf(client),
      ...query,
      ...part,
      strict: true,
    }),
  )
}

/** A word of the host's storage. */
export async function readSlot(client: Client, slot: Hex, blockNumber?: bigint): Promise<bigint> {
  const word = await getStorageAt(client, { address: hostOf(client).address, slot, blockNumber })
  return hexToBigInt(word ?? '0x')
}

export async function isSlotSet(client: Client, slot: Hex, blockNumber?: bigint): Promise<boolean> {
  return (await readSlot(client, slot, blockNumber)) !== 0n
}

type HostUpdate = { height: bigint; blockNumber: bigint; transactionHash: Hex }

/**
 * The first update of a host to a hub block at or above `minHeight` that no fisherman vetoed, as of
 * block `last` or of the head.
 */
export async function findHostUpdate(
  client: Client,
  minHeight: bigint,
  last?: bigint,
): Promise<HostUpdate | undefined> {
  const vetoed = new Set<bigint>()
  let found: HostUpdate | undefined
  for (const range of await hostRanges(client, last)) {
    const [updates, vetoes] = await Promise.all([
      getHostEvents(client, { eventName: 'StateMachineUpdated', ...range }),
      getHostEvents(client, { eventName: 'StateCommitmentVetoed', ...range }),
    ])
    for (const { args } of vetoes) vetoed.add(args.height)
    for (const log of updates.toReversed()) {
      const { height } = log.args
      // Heights only rise, but for vetoed ones and the 1 that a restored client starts from.
      if (vetoed.has(height) || height === 1n) continue
      if (height < minHeight) return found
      found = { ...log, height }
    }
  }
  return found
}
