import { createIsmpHubClient, defineCrossyardChain } from 'crossyard'
import { type Address, type Chain, http } from 'viem'
import { createConfig, injected } from 'wagmi'

type Deployment = {
  chain: Chain
  url: string
  coinPrice: number
  contracts: Record<string, Address>
}

export function deployedConfig(deployments: Deployment[], hubUrl: string) {
  const hub = createIsmpHubClient({ transport: http(hubUrl) })
  const chains = deployments.map(({ chain, coinPrice, contracts }) =>
    defineCrossyardChain(chain, { contracts, coinPrice, finalityDepth: 2, clients: () => [hub] }),
  )
  return createConfig({
    chains: chains as [Chain, ...Chain[]],
    transports: Object.fromEntries(deployments.map(({ chain, url }) => [chain.id, http(url)])),
    connectors: [injected()],
  })
}
