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
import { getContractEvents, getStorageAt } from 'viem/actions'
import { readLogs } from '../actions/readLogs.ts'
import { getChainSettings, getContractAddress } from '../clients/chain.ts'
import { hostMessagesAbi, iIsmpDispatcherV1Abi } from '../contracts/generated/ismp.ts'

/** What every version's host has, and version 1's POST responses. A whole ABI would weigh on dApps. */
export const hostAbi = /*#__PURE__*/ (() =>
  [...hostMessagesAbi, ...iIsmpDispatcherV1Abi] as const)()

type Host = { address: Address; abi: typeof hostAbi }

export function hostOf(client: Client): Host {
  return { address: getContractAddress(client.chain, 'ismpHost'), abi: hostAbi }
}

/** A host's events of one kind, by default from its whole history. */
export function getHostEvents<name extends ContractEventName<Host['abi']>>(
  client: Client,
  query: {
    eventName: name
    args?: GetContractEventsParameters<Host['abi'], name>['args']
    fromBlock?: bigint
  },
): Promise<GetContractEventsReturnType<Host['abi'], name, true>> {
  const { fromBlock = getChainSettings(client.chain).firstBlock ?? 0n } = query
  return readLogs(client, { fromBlock }, (part) =>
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

/** The first update of a host to a hub block at or above `minHeight` that no fisherman vetoed. */
export async function findHostUpdate(
  client: Client,
  minHeight: bigint,
): Promise<HostUpdate | undefined> {
  const [updates, vetoes] = await Promise.all([
    getHostEvents(client, { eventName: 'StateMachineUpdated' }),
    getHostEvents(client, { eventName: 'StateCommitmentVetoed' }),
  ])
  const vetoed = new Set(vetoes.map(({ args }) => args.height))
  const log = updates.find(({ args }) => args.height >= minHeight && !vetoed.has(args.height))
  return log && { ...log, height: log.args.height }
}
