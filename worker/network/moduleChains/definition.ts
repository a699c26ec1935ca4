import { defineCrossyardChain } from '../../../sdk/clients/chain.ts'
import type { Clients } from '../../../sdk/clients/clients.ts'
import type { ModuleChain } from '../../../sdk/ismp/moduleChain/client.ts'
import type { NetworkConfig } from '../options.ts'
import type { NetworkModuleChain } from './options.ts'

/** The viem chain for a parachain or a solochain. It has no URL: reach it through a transport. */
export function defineModuleChain(
  { chainId, stateMachine, name, symbol }: NetworkModuleChain,
  { ismp: { version } }: NetworkConfig,
  clients?: () => Clients,
): ModuleChain {
  return defineCrossyardChain(
    {
      id: chainId,
      stateMachine,
      name,
      nativeCurrency: { name, symbol, decimals: 18 },
      rpcUrls: { default: { http: [] } },
      testnet: true,
      // viem caches the height by this.
      blockTime: 1,
    },
    { contracts: {}, coinPrice: 1, finalityDepth: 0, ismp: { version }, clients },
  )
}
