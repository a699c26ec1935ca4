import { type Address, getContractAddress, type Hex } from 'viem'
import { multicall3Bytecode } from '../../../sdk/contracts/generated/utils.ts'
import { contractNames, defaultContractAddress, yarChainKey } from '../../network/contractNames.ts'
import { protocolDeployments } from '../../network/genesis.ts'
import type { Deployment, DeploymentContext } from '../../network/protocol.ts'
import type { Contracts } from '../config/chains.ts'
import type { Config } from '../config/config.ts'
import { type OutsideChain, toNetworkChain, toNetworkConfig } from '../outside/outsideChain.ts'

/** One of the admin's transactions. Its place in the plan is its nonce. */
export type Step = {
  /** What it does, as in "deploy ismpHost". */
  label: string
  to?: Address
  data?: Hex
  value?: bigint
}

export type PlanContext = DeploymentContext & { config: Config; chains: readonly OutsideChain[] }

function deploymentOf(chain: OutsideChain, context: PlanContext): Deployment {
  const network = toNetworkConfig(context.config, context.chains)
  const parts = protocolDeployments(toNetworkChain(chain), network, context)
  const contracts = [
    { name: 'multicall3', initCode: multicall3Bytecode },
    ...parts.flatMap((part) => part.contracts),
  ]
  const isYarHub = ({ name }: { name: string }): number => Number(name === 'yarHub')
  return {
    // Only one chain has it, so it goes last, and the others have one address on every chain.
    contracts: contracts.toSorted((a, b) => isYarHub(a) - isYarHub(b)),
    calls: parts.flatMap(({ calls }) => calls),
    operators: [...new Set(parts.flatMap(({ operators }) => operators))],
  }
}

/** Addresses from which a plan can be made, to learn the order of its contracts. */
export function placeholders(hasYarHub: boolean): Contracts {
  const names = contractNames(hasYarHub ? yarChainKey : '')
  return Object.fromEntries(names.map((name) => [name, defaultContractAddress(name)]))
}

/** The admin is new and sends nothing else, so every address is known beforehand. */
export function planContracts(chain: OutsideChain, context: PlanContext): Contracts {
  const from = context.keys('admin').address
  return Object.fromEntries(
    deploymentOf(chain, context).contracts.map(({ name }, nonce) => [
      name,
      getContractAddress({ from, nonce: BigInt(nonce) }),
    ]),
  )
}

/** `fund` is the coin that each relayer account gets. */
export function planSteps(chain: OutsideChain, context: PlanContext, fund: bigint): Step[] {
  const { contracts, calls, operators } = deploymentOf(chain, context)
  const nameAt = (address: Address): string =>
    Object.entries(chain.contracts).find(([, one]) => one === address)?.[0] ?? address
  return [
    ...contracts.map(({ name, initCode }) => ({ label: `deploy ${name}`, data: initCode })),
    ...calls.map((call) => ({ label: `set up ${nameAt(call.to)}`, ...call })),
    ...operators.map((to) => ({ label: `fund the relayer ${to}`, to, value: fund })),
  ]
}
