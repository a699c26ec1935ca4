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
  hostManagerV2Bytecode,
  ismpHandlerAbi,
  ismpHandlerBytecode,
  ismpHandlerV2Bytecode,
  ismpHostAbi,
  ismpHostBytecode,
  ismpHostV2Abi,
  ismpHostV2Bytecode,
  validatorSetClientAbi,
  validatorSetClientBytecode,
} from '../../../sdk/contracts/generated/ismp.ts'
import { ismpVersions } from '../../../sdk/ismp/version.ts'
import { convert } from '../../../sdk/protocol/currency.ts'
import { hubNumber, hubStateMachine } from '../../hub/hub.ts'
import type { NetworkChain, NetworkConfig } from '../options.ts'
import type { Deployment, DeploymentContext } from '../protocol.ts'
import {
  consensusRelayerRole,
  hostFishermanRole,
  initialConsensusState,
  messageRelayerRole,
} from './roles.ts'

/** The token is the kind of dollar that each version's mainnet hosts take. */
const editions = {
  1: { token: ['Devnet Dai', 'DAI'], handler: ismpHandlerBytecode, manager: hostManagerBytecode },
  2: {
    token: ['Devnet USD Coin', 'USDC'],
    handler: ismpHandlerV2Bytecode,
    manager: hostManagerV2Bytecode,
  },
}
const devDollars = '1000000000'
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

/** Version 2's ABI takes only the fields that it has. */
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
function tokensPerCoin(dollars: number, decimals: number): bigint {
  const coin = { price: dollars, decimals: 0 }
  return convert(1n, coin, { price: 1, decimals }, 'down') || 1n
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
  const { version } = config.ismp
  const { token, handler, manager } = editions[version]
  const decimals = ismpVersions[version].feeDecimals
  const params = hostParams(chain, config, addressOf('admin'))
  const initialize = (): Hex =>
    encodeFunctionData({ abi: ismpHostV2Abi as Abi, functionName: 'initialize', args: [params] })
  return {
    contracts: [
      contract('feeToken', feeTokenAbi, feeTokenBytecode, [
        ...token,
        decimals,
        holders,
        parseUnits(devDollars, decimals),
      ]),
      contract('swapRouter', fixedPriceRouterAbi, fixedPriceRouterBytecode, [
        feeToken,
        tokensPerCoin(chain.coinPrice, decimals),
      ]),
      contract('ismpConsensusClient', validatorSetClientAbi, validatorSetClientBytecode, [
        hubNumber,
      ]),
      contract('ismpHandler', ismpHandlerAbi, handler, [fisherman]),
      contract('ismpHostManager', hostManagerAbi, manager, [ismpHost]),
      // Last, because it checks the three before it.
      version === 1
        ? contract('ismpHost', ismpHostAbi, ismpHostBytecode, [params])
        : contract('ismpHost', ismpHostV2Abi, ismpHostV2Bytecode, [addressOf('admin')]),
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
      ...(version === 1 ? [] : [{ to: ismpHost, data: initialize() }]),
      { to: ismpHost, data: encodeConsensusStart(trustedState) },
    ],
    operators: [messageRelayerRole, consensusRelayerRole, hostFishermanRole].map(addressOf),
  }
}
