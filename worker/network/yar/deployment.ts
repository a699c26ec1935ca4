import { type Address, encodeDeployData, encodeFunctionData, type Hex, zeroAddress } from 'viem'
import * as apps from '../../../sdk/contracts/generated/apps.ts'
import * as yar from '../../../sdk/contracts/generated/yar.ts'
import type { NetworkChain, NetworkConfig } from '../options.ts'
import type { Deployment, DeploymentContext } from '../protocol.ts'
import { defaultFeeToken, yarAppNames, yarChainSettings } from './options.ts'

export const yarRelayerRole = 'yar-relayer'

/** Whole fee tokens for each holder. */
const feeTokenBalance = 1_000_000n

export function yarDeployment(
  chain: NetworkChain,
  config: NetworkConfig,
  { keys, holders }: DeploymentContext,
): Deployment {
  const relayer = keys(yarRelayerRole).address
  const initCodes = {
    ...protocolInitCodes(chain, config, relayer, holders),
    ...appInitCodes(chain),
  }
  const others = config.chains.filter(({ id }) => id !== chain.id)
  return {
    contracts: Object.entries(initCodes).map(([name, initCode]) => ({ name, initCode })),
    calls: yarAppNames.flatMap((name) =>
      others.map(({ id, contracts }) => ({
        to: chain.contracts[name],
        data: encodeFunctionData({
          abi: yar.yarAppAbi,
          functionName: 'setPeer',
          args: [BigInt(id), contracts[name]],
        }),
      })),
    ),
    operators: [relayer],
  }
}

function protocolInitCodes(
  chain: NetworkChain,
  config: NetworkConfig,
  relayer: Address,
  holders: readonly Address[],
): Record<string, Hex> {
  const { feeToken } = yarChainSettings(chain, config)
  const { decimals } = feeToken ?? defaultFeeToken
  return {
    yarFeeToken: encodeDeployData({
      abi: yar.yarFeeTokenAbi,
      bytecode: yar.yarFeeTokenBytecode,
      args: [decimals, holders, feeTokenBalance * 10n ** BigInt(decimals)],
    }),
    yarRequest: encodeDeployData({
      abi: yar.yarRequestAbi,
      bytecode: yar.yarRequestBytecode,
      args: [relayer, feeToken?.address ?? zeroAddress],
    }),
    yarResponse: encodeDeployData({
      abi: yar.yarResponseAbi,
      bytecode: yar.yarResponseBytecode,
      args: [relayer],
    }),
    ...(chain.contracts.yarHub && {
      yarHub: encodeDeployData({
        abi: yar.yarHubAbi,
        bytecode: yar.yarHubBytecode,
        args: [relayer, BigInt(config.yar.feesRatio)],
      }),
    }),
  }
}

function appInitCodes({ contracts, nativeCurrency }: NetworkChain): Record<string, Hex> {
  const args = [contracts.yarRequest, contracts.yarResponse] as const
  // These three have the same constructor.
  const withArgs = (bytecode: Hex): Hex =>
    encodeDeployData({ abi: apps.yarMessengerAbi, bytecode, args })
  return {
    yarMessenger: withArgs(apps.yarMessengerBytecode),
    yarErc721Bridge: withArgs(apps.yarErc721BridgeBytecode),
    yarErc1155Bridge: withArgs(apps.yarErc1155BridgeBytecode),
    yarErc20Bridge: encodeDeployData({
      abi: apps.yarErc20BridgeAbi,
      bytecode: apps.yarErc20BridgeBytecode,
      args: [...args, nativeCurrency.name, nativeCurrency.symbol],
    }),
  }
}
