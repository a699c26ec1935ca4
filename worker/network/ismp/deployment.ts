import {
  type Abi,
  type Address,
  encodeDeployData,
  encodeFunctionData,
  type Hex,
  parseUnits,
  stringToHex,
  zeroHash,
} from 'viem'
import {
  feeTokenAbi,
  feeTokenBytecode,
  fixedPriceRouterAbi,
  fixedPriceRouterBytecode,
  hostManagerAbi,
  hostManagerBytecode,
  ismpHandlerAbi,
  ismpHandlerBytecode,
  ismpHostAbi,
  ismpHostBytecode,
  validatorSetClientAbi,
  validatorSetClientBytecode,
} from '../../../sdk/contracts/generated/ismp.ts'
import { hubNumber, hubStateMachine } from '../../hub/hub.ts'
import type { NetworkChain, NetworkConfig } from '../options.ts'
import type { Deployment, DeploymentContext } from '../protocol.ts'
import {
  consensusRelayerRole,
  hostFishermanRole,
  initialConsensusState,
  messageRelayerRole,
} from './roles.ts'

const decimals = 18
const devBalance = parseUnits('1000000000', decimals)
/** More than all the coin of the dev accounts can buy. */
const routerStock = 2n ** 160n

/** Calldata that starts a host's consensus client from `trustedState`, with no commitment yet. */
export function encodeConsensusStart(trustedState: Hex): Hex {
  return encodeFunctionData({
    abi: ismpHostAbi,
    functionName: 'setConsensusState',
    args: [
      trustedState,
      { stateMachineId: hubNumber, height: 1n },
      { timestamp: 0n, overlayRoot: zeroHash, stateRoot: zeroHash },
    ],
  })
}

function contract(
  name: string,
  abi: Abi,
  bytecode: Hex,
  args: unknown[],
): Deployment['contracts'][number] {
  return { name, initCode: encodeDeployData({ abi, bytecode, args }) }
}

function hostParams({ contracts }: NetworkChain, { ismp }: NetworkConfig, admin: Address): object {
  return {
    defaultTimeout: BigInt(ismp.minimumTimeout),
    defaultPerByteFee: ismp.perByteFee,
    stateCommitmentFee: 0n,
    feeToken: contracts.feeToken,
    admin,
    handler: contracts.ismpHandler,
    hostManager: contracts.ismpHostManager,
    uniswapV2: contracts.swapRouter,
    unStakingPeriod: BigInt(ismp.unbondingPeriod),
    challengePeriod: BigInt(ismp.challengePeriod),
    consensusClient: contracts.ismpConsensusClient,
    stateMachines: [hubNumber],
    perByteFees: [],
    hyperbridge: stringToHex(hubStateMachine),
  }
}

/** A coin's price in the fee token's smallest units. It is never zero, by which the router divides. */
function tokensPerCoin(dollars: number): bigint {
  const text = dollars.toLocaleString('en-US', {
    useGrouping: false,
    maximumFractionDigits: decimals,
  })
  return parseUnits(text, decimals) || 1n
}

export function ismpDeployment(
  chain: NetworkChain,
  config: NetworkConfig,
  { keys, holders }: DeploymentContext,
): Deployment {
  const { feeToken, swapRouter, ismpHost } = chain.contracts
  const addressOf = (role: string): Address => keys(role, chain.id).address
  const fisherman = addressOf(hostFishermanRole)
  const trustedState = initialConsensusState(hubStateMachine, keys)
  return {
    contracts: [
      contract('feeToken', feeTokenAbi, feeTokenBytecode, [
        'Devnet Dai',
        'DAI',
        decimals,
        holders,
        devBalance,
      ]),
      contract('swapRouter', fixedPriceRouterAbi, fixedPriceRouterBytecode, [
        feeToken,
        tokensPerCoin(chain.coinPrice),
      ]),
      contract('ismpConsensusClient', validatorSetClientAbi, validatorSetClientBytecode, [
        hubNumber,
      ]),
      contract('ismpHandler', ismpHandlerAbi, ismpHandlerBytecode, [fisherman]),
      contract('ismpHostManager', hostManagerAbi, hostManagerBytecode, [ismpHost]),
      // Last, because it checks the three before it.
      contract('ismpHost', ismpHostAbi, ismpHostBytecode, [
        hostParams(chain, config, addressOf('admin')),
      ]),
    ],
    calls: [
      {
        to: feeToken,
        data: encodeFunctionData({
          abi: feeTokenAbi,
          functionName: 'mint',
          args: [swapRouter, routerStock],
        }),
      },
      { to: ismpHost, data: encodeConsensusStart(trustedState) },
    ],
    operators: [messageRelayerRole, consensusRelayerRole, hostFishermanRole].map(addressOf),
  }
}
