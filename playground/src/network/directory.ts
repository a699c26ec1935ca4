import { unexportedAbis } from 'virtual:package-abis'
import {
  feeTokenAbi,
  ismpHandlerAbi,
  ismpHandlerV2Abi,
  ismpHostAbi,
  ismpHostV2Abi,
  tokenGatewayAbi,
  toModuleId,
  yarErc20BridgeAbi,
  yarErc721BridgeAbi,
  yarErc1155BridgeAbi,
  yarHubAbi,
  yarMessengerAbi,
  yarRequestAbi,
  yarResponseAbi,
} from 'crossyard'
import type { NamedContract } from 'crossyard/devnet'
import { type Abi, type Address, erc20Abi, erc721Abi, erc1155Abi, multicall3Abi } from 'viem'
import type { DeployedContract } from '../lib/contract.ts'
import { createDecoder, type Decoder } from '../lib/decode.ts'
import { humanize } from '../lib/format.ts'
import { oncePerAddress, useDeployments } from './deployments.ts'
import { alpha, devnet, ismpVersion, paraOptions, yar } from './devnet.ts'
import type { Place } from './places.ts'
import { samples } from './samples.ts'
import { withStructNames } from './structNames.ts'

const systemAbis: Record<string, Abi | undefined> = {
  feeToken: feeTokenAbi,
  ismpConsensusClient: unexportedAbis.ValidatorSetClient,
  ismpHandler: ismpVersion === 1 ? ismpHandlerAbi : ismpHandlerV2Abi,
  ismpHost: ismpVersion === 1 ? ismpHostAbi : ismpHostV2Abi,
  ismpHostManager: ismpVersion === 1 ? unexportedAbis.HostManager : unexportedAbis.HostManagerV2,
  multicall3: multicall3Abi,
  swapRouter: unexportedAbis.FixedPriceRouter,
  tokenGateway: tokenGatewayAbi,
  yardToken: feeTokenAbi,
  yarErc20Bridge: yarErc20BridgeAbi,
  yarErc721Bridge: yarErc721BridgeAbi,
  yarErc1155Bridge: yarErc1155BridgeAbi,
  yarFeeToken: erc20Abi,
  yarHub: yarHubAbi,
  yarMessenger: yarMessengerAbi,
  yarRequest: yarRequestAbi,
  yarResponse: yarResponseAbi,
}

/** Only the YAR chain has YarHub, and only Alpha has the YARD token. */
const systemAddresses = { ...alpha.contracts, ...yar.contracts } as Record<
  string,
  { address: Address }
>

const systemContracts = Object.entries(systemAddresses).map(
  ([key, { address }]): DeployedContract => ({
    name: key.charAt(0).toUpperCase() + key.slice(1),
    address,
    abi: withStructNames(systemAbis[key] ?? []),
  }),
)

/** The parachain's modules. A module's id is its account too. */
export const modules = paraOptions.modules.map((name) => ({
  name: `${humanize(name)} module`,
  address: toModuleId(name),
}))

const standards = [
  { name: 'ERC-20', abi: erc20Abi },
  { name: 'ERC-721', abi: erc721Abi },
  { name: 'ERC-1155', abi: erc1155Abi },
]

/** What the playground knows of addresses and ABIs, for showing chain data in words. */
export type Directory = {
  /** The user's own first. */
  contracts: DeployedContract[]
  /** Every known error, for a revert that may come from any contract. */
  abi: Abi
  decode: Decoder
  nameOf(address: string): string | undefined
}

function createDirectory(deployed: NamedContract[], chainId: number | undefined): Directory {
  const here = deployed.filter((contract) => contract.chainId === chainId)
  const contracts = oncePerAddress<DeployedContract>([
    ...here,
    ...deployed,
    ...samples,
    ...systemContracts,
  ])
  const accounts = devnet.accounts.map(({ address }, at) => ({ address, name: `Account ${at}` }))
  const names = new Map(
    [...contracts, ...modules, ...accounts].map(({ address, name }) => [
      address.toLowerCase(),
      name,
    ]),
  )
  return {
    contracts,
    abi: contracts.flatMap(({ abi }) => abi.filter(({ type }) => type === 'error')),
    decode: createDecoder([...standards, ...contracts]),
    nameOf: (address) => names.get(address.toLowerCase()),
  }
}

const directories = new WeakMap<NamedContract[], Map<number | undefined, Directory>>()

/** Where chains have different contracts at one address, that of `place` counts. */
export function useDirectory(place?: Place): Directory {
  const deployed = useDeployments()
  const chainId = place?.chain?.id
  const byChain = directories.get(deployed) ?? new Map<number | undefined, Directory>()
  const directory = byChain.get(chainId) ?? createDirectory(deployed, chainId)
  directories.set(deployed, byChain.set(chainId, directory))
  return directory
}
