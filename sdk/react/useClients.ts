import { type Config, useConfig } from 'wagmi'
import { findChainSettings } from '../clients/chain.ts'
import { allChainClients, type Clients } from '../clients/clients.ts'

const clientsByConfig = new WeakMap<Config, Clients>()

/** wagmi's clients for its Crossyard chains, then those that the chains name, such as the hub's. */
export function clientsOf(config: Config): Clients {
  const known = clientsByConfig.get(config)
  if (known) return known
  const chains = config.chains.filter(findChainSettings)
  const named = new Set(chains.flatMap((chain) => findChainSettings(chain)?.clients?.() ?? []))
  const clients = [
    ...allChainClients([...chains.map(({ id }) => config.getClient({ chainId: id })), ...named]),
    ...[...named].filter(({ chain }) => !chain),
  ]
  clientsByConfig.set(config, clients)
  return clients
}

/** The network's clients, as the tracking actions take them. */
export function useClients(): Clients {
  return clientsOf(useConfig())
}
