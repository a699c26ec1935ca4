import type { Chain } from 'viem'
import { getChainSettings } from '../../../sdk/clients/chain.ts'
import type { Clients } from '../../../sdk/clients/clients.ts'
import { defineNetworkChain } from '../../network/chainDefinition.ts'
import type { NetworkConfig } from '../../network/options.ts'
import { isLoopback } from '../urls.ts'
import { type OutsideChain, toNetworkChain } from './outsideChain.ts'

export function defineOutsideChain(
  chain: OutsideChain,
  network: NetworkConfig,
  clients: () => Clients,
): Chain {
  const definition = defineNetworkChain(toNetworkChain(chain), network, clients)
  const crossyard = { ...getChainSettings(definition), firstBlock: BigInt(chain.firstBlock ?? 0) }
  // viem polls at half of this. Only a node on this machine takes a devnet's pace.
  const blockTime = chain.urls.every(isLoopback) ? definition.blockTime : 4000
  return { ...definition, blockTime, custom: { crossyard } }
}
