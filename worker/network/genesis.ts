import { type Address, parseEther } from 'viem'
import { multicall3Bytecode } from '../../sdk/contracts/generated/utils.ts'
import type { Genesis } from '../chain/config.ts'
import { devAccounts, systemAccount } from './accounts.ts'
import { create2DeployerCode, historyContracts, returning } from './canonicalCode.ts'
import { gatewayDeployment } from './gateway/deployment.ts'
import { ismpDeployment } from './ismp/deployment.ts'
import type { NetworkChain, NetworkConfig } from './options.ts'
import type { Deployment, DeploymentContext } from './protocol.ts'
import { yarDeployment } from './yar/deployment.ts'

const devBalance = parseEther('10000')
/** Relayers front the coin that messages carry, and the cheapest coin needs the most. */
const operatorBalance = parseEther('1000000000000')

const utilities: Deployment = {
  contracts: [
    { name: 'multicall3', initCode: multicall3Bytecode },
    { name: 'create2Deployer', initCode: returning(create2DeployerCode) },
  ],
  calls: [],
  operators: [],
}

/** Both protocols, for a genesis block or for an outside node. */
export function protocolDeployments(
  chain: NetworkChain,
  config: NetworkConfig,
  context: DeploymentContext,
): Deployment[] {
  const deployers: (typeof yarDeployment)[] = [yarDeployment, ismpDeployment, gatewayDeployment]
  return deployers.map((deployment) => deployment(chain, config, context))
}

export function buildGenesis(
  chain: NetworkChain,
  config: NetworkConfig,
  timestamp: bigint,
): Genesis {
  const admin = systemAccount('admin').address
  // The faucet pays from the admin's tokens.
  const holders = [...devAccounts().map(({ address }) => address), admin]
  const context = { keys: systemAccount, holders }
  const deployments = [utilities, ...protocolDeployments(chain, config, context)]

  const accounts: Genesis['accounts'] = chain.historyContracts
    ? historyContracts(chain.hardfork)
    : {}
  for (const { address } of devAccounts()) accounts[address] = { balance: devBalance }
  for (const address of [admin, ...deployments.flatMap(({ operators }) => operators)])
    accounts[address] = { balance: operatorBalance }
  for (const [address, account] of Object.entries(chain.accounts))
    accounts[address as Address] = { ...accounts[address as Address], ...account }

  return {
    timestamp,
    accounts,
    deployer: admin,
    contracts: deployments
      .flatMap(({ contracts }) => contracts)
      .map(({ name, ...contract }) => ({ ...contract, address: addressOf(chain, name) })),
    calls: deployments.flatMap(({ calls }) => calls),
  }
}

function addressOf(chain: NetworkChain, name: string): Address {
  const addresses: Partial<Record<string, Address>> = chain.contracts
  const address = addresses[name]
  if (!address) throw new Error(`The contract "${name}" has no address on ${chain.name}.`)
  return address
}
