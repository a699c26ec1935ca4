import {
  type Address,
  encodeDeployData,
  encodeFunctionData,
  type Hex,
  parseEther,
  stringToHex,
} from 'viem'
import { tokenGatewayAbi, tokenGatewayBytecode } from '../../../sdk/contracts/generated/gateway.ts'
import { feeTokenAbi, feeTokenBytecode } from '../../../sdk/contracts/generated/ismp.ts'
import { gatewayName } from '../../../sdk/ismp/gateway/asset.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import type { NetworkChain, NetworkConfig } from '../options.ts'
import type { Deployment, DeploymentContext } from '../protocol.ts'
import { gatewayAssets, gatewayInstances, yard } from './options.ts'

const abi = tokenGatewayAbi
const yardBalance = parseEther('1000000')

/** Calldata that gives a gateway an asset. `token` is its ERC-20, if its home is that chain. */
export function encodeAddAsset(
  { symbol, name, decimals }: typeof yard,
  token: Address | undefined,
): Hex {
  return token
    ? encodeFunctionData({ abi, functionName: 'addHomeAsset', args: [symbol, token] })
    : encodeFunctionData({ abi, functionName: 'addForeignAsset', args: [symbol, name, decimals] })
}

export function gatewayDeployment(
  { id, contracts: { tokenGateway, yardToken, ismpHost } }: NetworkChain,
  config: NetworkConfig,
  { holders }: DeploymentContext,
): Deployment {
  if (!tokenGateway) return { contracts: [], calls: [], operators: [] }
  const own = toStateMachineId(id)
  const contracts: Deployment['contracts'][number][] = [
    {
      name: gatewayName,
      initCode: encodeDeployData({ abi, bytecode: tokenGatewayBytecode, args: [ismpHost] }),
    },
  ]
  if (yardToken) {
    const args = [yard.name, yard.symbol, yard.decimals, holders, yardBalance] as const
    contracts.push({
      name: 'yardToken',
      initCode: encodeDeployData({ abi: feeTokenAbi, bytecode: feeTokenBytecode, args }),
    })
  }
  const setUp = [
    ...[...gatewayInstances(config, own)].map(([chain, instance]) =>
      encodeFunctionData({
        abi,
        functionName: 'setInstance',
        args: [stringToHex(chain), instance],
      }),
    ),
    ...gatewayAssets(config).map((asset) =>
      encodeAddAsset(asset, asset.home === own ? yardToken : undefined),
    ),
  ]
  return { contracts, calls: setUp.map((data) => ({ to: tokenGateway, data })), operators: [] }
}
