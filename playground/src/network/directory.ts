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
import { type Abi, type Address, erc20Abi, erc721Abi } from 'viem'
import type { DeployedContract } from '../lib/contract.ts'
import { createDecoder, type Decoder } from '../lib/decode.ts'
import { humanize } from '../lib/format.ts'
import { useStore } from '../lib/store.ts'
import { deployments } from './deployments.ts'
import { alpha, devnet, ismpVersion, paraOptions, yar } from './devnet.ts'
import { samples } from './samples.ts'

const systemAbis: Record<string, Abi> = {
  feeToken: feeTokenAbi,
  ismpHandler: ismpVersion === 1 ? ismpHandlerAbi : ismpHandlerV2Abi,
  ismpHost: ismpVersion === 1 ? ismpHostAbi : ismpHostV2Abi,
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
    abi: systemAbis[key] ?? [],
  }),
)

/** The parachain's modules. A module's id is its account too. */
export const modules = paraOptions.modules.map((name) => ({
  name: `${humanize(name)} module`,
  address: toModuleId(name),
}))

/** What the playground knows of addresses and ABIs, for showing chain data in words. */
export type Directory = {
  /** The user's own first. */
  contracts: DeployedContract[]
  abi: Abi
  decode: Decoder
  nameOf(address: string): string | undefined
}

function createDirectory(deployed: DeployedContract[]): Directory {
  const all = [...deployed, ...samples, ...systemContracts]
  const byAddress = new Map(all.map((contract) => [contract.address, contract]))
  const contracts = [...byAddress.values()]
  const abi = [...contracts.flatMap((contract) => contract.abi), ...erc721Abi]
  const accounts = devnet.accounts.map(({ address }, at) => ({ address, name: `Account ${at}` }))
  const names = new Map(
    [...contracts, ...modules, ...accounts].map(({ address, name }) => [
      address.toLowerCase(),
      name,
    ]),
  )
  return {
    contracts,
    abi,
    decode: createDecoder(abi),
    nameOf: (address) => names.get(address.toLowerCase()),
  }
}

const directories = new WeakMap<DeployedContract[], Directory>()

export function useDirectory(): Directory {
  const deployed = useStore(deployments)
  const directory = directories.get(deployed) ?? createDirectory(deployed)
  directories.set(deployed, directory)
  return directory
}
