import { type Address, zeroAddress } from 'viem'
import { createEcho } from '../../hub/moduleChain/builtIn/echo.ts'
import { createTokenGateway } from '../../hub/moduleChain/builtIn/tokenGateway.ts'
import type { ChainModule, ChainModules } from '../../hub/moduleChain/chainModule.ts'
import { MissingModuleError } from '../errors.ts'
import { gatewayAssets, gatewayInstances } from '../gateway/options.ts'
import type { Manifest } from '../manifest.ts'
import type { NetworkConfig } from '../options.ts'
import { resolveNetworkOptions } from '../options.ts'
import type { NetworkModuleChain } from './options.ts'

function builtInModules(
  { stateMachine }: NetworkModuleChain,
  config: NetworkConfig,
  admin: Address,
): ChainModules {
  const assets = gatewayAssets(config).map(({ symbol, decimals, home }) => ({
    symbol,
    decimals,
    isHome: home === stateMachine,
  }))
  return {
    echo: createEcho({ responds: config.ismp.version === 1 }),
    tokenGateway: createTokenGateway({
      admin,
      assets,
      instances: gatewayInstances(config, stateMachine),
    }),
  }
}

/** The code of the modules that a chain names. */
export function modulesOf(
  chain: NetworkModuleChain,
  config: NetworkConfig,
  admin: Address,
  supplied: ChainModules = {},
): ChainModules {
  const known = new Map(Object.entries({ ...builtInModules(chain, config, admin), ...supplied }))
  const entries = chain.modules.map((name): [string, ChainModule] => {
    const module = known.get(name)
    if (typeof module !== 'object' || !module) throw new MissingModuleError(chain.name, name)
    return [name, module]
  })
  return Object.fromEntries(entries)
}

export function assertModulesSupplied({ options }: Manifest, supplied: ChainModules): void {
  const config = resolveNetworkOptions(options)
  for (const chain of Object.values(config.moduleChains))
    modulesOf(chain, config, zeroAddress, supplied)
}
