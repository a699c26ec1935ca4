import {
  type Address,
  BaseError,
  type Chain,
  type Client,
  type ContractEventName,
  type GetContractEventsParameters,
  type GetContractEventsReturnType,
  type Hex,
  hexToBigInt,
  type RpcProof,
} from 'viem'
import { getBlock, getBlockNumber, getContractEvents, getStorageAt } from 'viem/actions'
import { readLogs } from '../actions/readLogs.ts'
import { getChainSettings, getContractAddress } from '../clients/chain.ts'
import { hostMessagesCoreAbi, iIsmpDispatcherV1Abi } from '../contracts/generated/ismp.ts'
import { blockRanges } from '../protocol/blockRanges.ts'
import type { HubCall } from './hubClient.ts'

/** What the SDK uses of every version's host, and version 1's POST responses. */
export const hostAbi = /*#__PURE__*/ (() =>
  [...hostMessagesCoreAbi, ...iIsmpDispatcherV1Abi] as const)()

type Host = { address: Address; abi: typeof hostAbi }

export function hostOf(client: Client): Host {
  return { address: getContractAddress(client.chain, 'ismpHost'), abi: hostAbi }
}

/** Ranges that cover a host's history, newest first. Most searches end in the first. */
async function hostRanges(client: Client, last?: bigint): Promise<ReturnType<typeof blockRanges>> {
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

/** A node that fails may answer `null`, which says nothing of the chain. */
export function answerOf<answer>({ chain }: Client, answer: answer | null | undefined): answer {
  if (answer === null || answer === undefined)
    throw new BaseError(`The node of ${chain?.name} gave an empty answer.`)
  return answer
}

/** A word of the host's storage. */
export async function readSlot(client: Client, slot: Hex, blockNumber?: bigint): Promise<bigint> {
  const word = await getStorageAt(client, { address: hostOf(client).address, slot, blockNumber })
  return hexToBigInt(answerOf(client, word))
}

export async function isSlotSet(client: Client, slot: Hex, blockNumber?: bigint): Promise<boolean> {
  return (await readSlot(client, slot, blockNumber)) !== 0n
}

/** Seconds by which two chains' clocks may differ. */
const clockSkew = 3600n

type HostUpdate = { height: bigint; blockNumber: bigint; transactionHash: Hex }

/**
 * The first update of a host to a hub block at or above `minHeight` that no fisherman vetoed, as of
 * block `last` or of the head.
 */
export async function findHostUpdate(
  client: Client,
  minHeight: bigint,
  hub: HubCall,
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
    // A host cannot know of a hub block before its time, so a long search stops there.
    if (range.toBlock - range.fromBlock < 1000n) continue
    const { timestamp } = await getBlock(client, { blockNumber: range.fromBlock })
    if (timestamp + clockSkew < ((await hub('ismp_queryHeader', { minHeight }))?.timestamp ?? 0n))
      break
  }
  return found
}

export async function requestProof(
  client: Client,
  address: Address,
  slots: Hex[],
  block: Hex | 'latest',
): Promise<RpcProof> {
  const params: [Address, Hex[], Hex | 'latest'] = [address, slots, block]
  return answerOf(client, await client.request({ method: 'eth_getProof', params }))
}
