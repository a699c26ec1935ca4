import type { Chain } from 'viem'
import { defineCrossyardChain } from '../../sdk/clients/chain.ts'
import type { Clients } from '../../sdk/clients/clients.ts'
import { ismpChainSettings } from './ismp/options.ts'
import type { NetworkChain, NetworkConfig } from './options.ts'
import { yarChainSettings } from './yar/options.ts'

/** The viem chain for one of a network's chains. It has no URL: reach it through a transport. */
export function defineNetworkChain(
  chain: NetworkChain,
  config: NetworkConfig,
  clients: () => Clients,
): Chain {
  const { id, name, nativeCurrency, blockTime, contracts, coinPrice, finalityDepth } = chain
  return defineCrossyardChain(
    {
      id,
      name,
      nativeCurrency,
      rpcUrls: { default: { http: [] } },
      testnet: true,
      // viem polls, and caches the height, by this. Under automine a height is stale at once.
      blockTime: blockTime ? blockTime * 1000 : 1,
    },
    {
      contracts,
      coinPrice,
      finalityDepth,
      yar: yarChainSettings(chain, config),
      ismp: ismpChainSettings(chain, config),
      clients,
    },
  )
}
