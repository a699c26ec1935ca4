import * as v from 'valibot'
import { type Address, createPublicClient, type PublicClient } from 'viem'
import { ismpHostAbi, ismpHostV2Abi } from '../../../sdk/contracts/generated/ismp.ts'
import { createIsmpHubClient } from '../../../sdk/ismp/hubClient.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import { readHostVersion } from '../../../sdk/ismp/version.ts'
import { relayerSchema } from '../../network/ismp/relayerOptions.ts'
import { messageRelayerRole } from '../../network/ismp/roles.ts'
import {
  type NetworkChain,
  type NetworkConfig,
  resolveNetworkOptions,
} from '../../network/options.ts'
import { type ChainEntry, type Contracts, lacksHost } from '../config/chains.ts'
import type { Config } from '../config/config.ts'
import { knownHost } from '../config/knownHosts.ts'
import { describeError } from '../describeError.ts'
import { Connection, type Request, transportOf, waitingOut } from './connection.ts'
import { MonotonicReads } from './monotonicReads.ts'
import type { PostOptions } from './post.ts'

/** A chain of the config, with nothing left to ask its node. */
export type OutsideChain = ChainEntry & { id: number }

export type Patience = Pick<PostOptions, 'timeout' | 'signal'>

/** Seconds. */
const longestOutage = 40

export function clientOf(request: Request): PublicClient {
  return createPublicClient({ transport: transportOf(request), cacheTime: 0, ccipRead: false })
}

/** A client for whatever chain is at `urls`, or for none but chain `id`. */
export function connectTo(
  name: string,
  urls: readonly URL[],
  patience: Patience,
  id?: number,
): PublicClient {
  const check = async (request: Request): Promise<void> => {
    if (id !== undefined) await assertChainId(clientOf(request), name, id)
  }
  const { through } = new MonotonicReads(name, Infinity)
  const { request } = new Connection({ ...patience, name, urls, check, through })
  return clientOf(waitingOut(longestOutage, patience.signal, request))
}

export function finalHeight(head: bigint, depth: number): number {
  return Math.max(Number(head) - depth, 0)
}

export function nodeName({ key }: ChainEntry): string {
  return `The node of ${key}`
}

export async function assertChainId(client: PublicClient, name: string, id: number): Promise<void> {
  const found = await client.getChainId()
  if (found !== id) throw new Error(`${name} serves chain ${found}, but the config says EVM-${id}.`)
}

/** Asks the nodes for what tesseract's files leave out: ids, and the contracts that a host names. */
export async function completeChains(
  { chains, hub }: Config,
  patience: Patience,
): Promise<OutsideChain[]> {
  const completed = await Promise.all(
    chains.map((chain) => completeChain(chain, hub.url, patience)),
  )
  for (const chain of completed) {
    const first = completed.find(({ id }) => id === chain.id)
    if (first !== chain)
      throw new Error(`${first?.key} and ${chain.key} are both chain ${chain.id}.`)
  }
  return completed
}

async function completeChain(
  chain: ChainEntry,
  hubUrl: URL | undefined,
  patience: Patience,
): Promise<OutsideChain> {
  const client = connectTo(nodeName(chain), chain.urls, patience)
  try {
    const id = typeof chain.name === 'number' ? chain.name : await client.getChainId()
    const found = lacksHost(chain) && { ismpHost: await findHost(id, hubUrl, patience) }
    const contracts = await completeContracts(client, { ...chain.contracts, ...found })
    return { ...chain, id, contracts }
  } catch (cause) {
    const wanted = lacksHost(chain)
      ? 'its id or its host'
      : 'its id, or the contracts that its ismp_host names'
    throw new Error(`Cannot ask ${chain.key} for ${wanted}. ${describeError(cause)}`, { cause })
  }
}

/** Only the host that the hub follows can work with it, so that one goes before tesseract's list. */
async function findHost(id: number, hubUrl: URL | undefined, patience: Patience): Promise<Address> {
  const followed =
    hubUrl &&
    (await createIsmpHubClient({
      transport: transportOf(connectTo('The hub', [hubUrl], patience).request as Request),
    }).hub('ismp_queryStateMachine', toStateMachineId(id)))
  const host = followed?.host ?? knownHost(id)
  if (host) return host
  throw new Error(`No host of chain ${id} is known, to the hub or to tesseract. Set its ismp_host.`)
}

async function completeContracts(client: PublicClient, given: Contracts): Promise<Contracts> {
  const { ismpHost: address, ismpHandler, feeToken, ismpHostManager } = given
  if (!address || (ismpHandler && feeToken && ismpHostManager)) return given
  const params = await client.readContract({
    address,
    abi: (await readHostVersion(client, address)) === 2 ? ismpHostV2Abi : ismpHostAbi,
    functionName: 'hostParams',
  })
  return {
    ismpHandler: params.handler,
    feeToken: params.feeToken,
    ismpHostManager: params.hostManager,
    ...given,
  }
}

/** The config in the terms of a devnet, so that the same deployments and services take it. */
export function toNetworkConfig(
  { hub, relayer }: Config,
  chains: readonly OutsideChain[],
): NetworkConfig {
  const { relayTimeouts, terms } = relayer
  const network = resolveNetworkOptions({ ismp: { version: hub.version, relayTimeouts } })
  // An id that no chain has stays in the list, since an empty list means all.
  const deliveryEndpoints = terms.deliveryEndpoints?.map((name) =>
    typeof name === 'number' ? name : (chains.find((chain) => chain.name === name)?.id ?? 0),
  )
  const relayers = [
    v.parse(relayerSchema, { ...terms, deliveryEndpoints, name: messageRelayerRole }),
  ]
  return { ...network, ismp: { ...network.ismp, relayers }, chains: chains.map(toNetworkChain) }
}

export function toNetworkChain(chain: OutsideChain): NetworkChain {
  const { key, id, coinPrice, coinSymbol, finalityDepth, contracts } = chain
  return {
    key,
    id,
    name: key,
    nativeCurrency: { name: coinSymbol, symbol: coinSymbol, decimals: 18 },
    coinPrice,
    finalityDepth,
    // A protocol gets only the chains that have its contracts.
    contracts: contracts as NetworkChain['contracts'],
    // These two shape a genesis, and an outside chain has its own.
    hardfork: 'osaka',
    accounts: {},
  }
}
