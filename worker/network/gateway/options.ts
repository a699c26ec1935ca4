// Which chains have a token gateway, and the assets that it starts with.
import type { Address } from 'viem'
import { gatewayName } from '../../../sdk/ismp/gateway/asset.ts'
import { toModuleId } from '../../../sdk/ismp/moduleChain/keys.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import type { NetworkModuleChain } from '../moduleChains/options.ts'
import type { NetworkConfig } from '../options.ts'

export type GatewayContractName = typeof gatewayName | 'yardToken'

type Asset = { symbol: string; name: string; decimals: number; home: string }

/** A token to try the gateway with. Its home is the first EVM chain. */
export const yard = { symbol: 'YARD', name: 'Yard', decimals: 18 }

function gatewayModuleChains({
  moduleChains,
}: Pick<NetworkConfig, 'moduleChains'>): NetworkModuleChain[] {
  return Object.values(moduleChains).filter(({ modules }) => modules.includes(gatewayName))
}

/** The gateway's contracts on the EVM chain at `index`. Reports what stands in the gateway's way. */
export function planGateway(
  config: Pick<NetworkConfig, 'moduleChains' | 'ismp'>,
  report: (fault: string) => void,
): (index: number) => GatewayContractName[] {
  const chains = gatewayModuleChains(config)
  if (!config.ismp.tokenGateway && chains.length === 0) return () => []
  if (config.ismp.version !== 1)
    report(
      'ismp.version: the token gateway speaks version 1 only. Version 2 has HyperFungibleToken',
    )
  if (chains.some(({ symbol }) => symbol === yard.symbol))
    report(`moduleChains: the token gateway's own token has the symbol ${yard.symbol}`)
  return (index) => (index === 0 ? [gatewayName, 'yardToken'] : [gatewayName])
}

export function gatewayAssets(config: NetworkConfig): Asset[] {
  return [
    ...config.chains.flatMap(({ id, contracts }) =>
      contracts.yardToken ? { ...yard, home: toStateMachineId(id) } : [],
    ),
    ...gatewayModuleChains(config).map(({ symbol, name, stateMachine }) => ({
      symbol,
      name,
      decimals: 18,
      home: stateMachine,
    })),
  ]
}

/** The gateway of each chain but `own`, by state machine id. */
export function gatewayInstances(config: NetworkConfig, own: string): Map<string, Address> {
  const instances = new Map<string, Address>()
  for (const { id, contracts } of config.chains)
    if (contracts.tokenGateway) instances.set(toStateMachineId(id), contracts.tokenGateway)
  for (const { stateMachine } of gatewayModuleChains(config))
    instances.set(stateMachine, toModuleId(gatewayName))
  instances.delete(own)
  return instances
}
