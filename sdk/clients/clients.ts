import type { Chain, Client, Transport } from 'viem'
import { InvalidArgumentError } from '../errors/input.ts'
import { MissingClientError } from '../errors/network.ts'
import { findChainSettings, isModuleChain } from './chain.ts'

/** One viem client for each chain of a network, in any order, and optionally the ISMP hub's. */
export type Clients = readonly Client[]

export type ChainClient = Client<Transport, Chain>

export type ClientsParameter = {
  /** Clients for the other chains. Defaults to those that the client's chain definition names. */
  clients?: Clients | undefined
}

/** Send actions take one client and tracking actions take all, so the two get mixed up. */
export function assertClients(clients: Clients): void {
  if (!Array.isArray(clients))
    throw new InvalidArgumentError(
      'clients',
      'expected an array of clients, such as `devnet.clients`',
    )
}

/** The network as an action on `client` sees it. `client` fills in for its own chain. */
export function resolveClients(client: Client, { clients }: ClientsParameter): Clients {
  return [...(clients ?? findChainSettings(client.chain)?.clients?.() ?? []), client]
}

/** One for each chain: those with an EVM, and those with modules. */
export function allChainClients(clients: Clients): ChainClient[] {
  assertClients(clients)
  const byId = new Map<number, ChainClient>()
  for (const client of clients)
    if (client.chain && !byId.has(client.chain.id)) byId.set(client.chain.id, client as ChainClient)
  return [...byId.values()]
}

/** One for each EVM chain. */
export function chainClients(clients: Clients): ChainClient[] {
  return allChainClients(clients).filter(({ chain }) => !isModuleChain(chain.id))
}

export function findChainClient(
  clients: Clients,
  chainId: number | bigint,
): ChainClient | undefined {
  return allChainClients(clients).find(({ chain }) => BigInt(chain.id) === BigInt(chainId))
}

export function getChainClient(clients: Clients, chainId: number | bigint): ChainClient {
  const client = findChainClient(clients, chainId)
  if (!client) throw new MissingClientError(`chain ${chainId}`)
  return client
}
