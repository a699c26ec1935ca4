import type { Address, Chain } from 'viem'
import { ChainNotConfiguredError } from '../errors/network.ts'
import type { Clients } from './clients.ts'

/** A chain's YAR settings. A chain that takes deposits in its own coin needs none. */
export type YarChainSettings = {
  /** The token in which this chain's YarRequest takes deposits. `price` is in dollars. */
  feeToken?: { address: Address; decimals: number; price: number } | undefined
  /** The most gas that the relayer gives a delivery on this chain. Default 10,000,000. */
  maxDeliveryGas?: bigint | undefined
}

/** A chain's ISMP settings. Without `version`, the SDK asks the chain's host. */
export type IsmpChainSettings = { version?: 1 | 2 | undefined }

/** What Crossyard needs to know of a chain beyond viem's fields. Kept in `chain.custom.crossyard`. */
export type ChainSettings = {
  /** Dollars per whole native coin. Fee quotes convert between coins at these prices. */
  coinPrice: number
  /** A block is final once this many are built on it. */
  finalityDepth: number
  /** The block in which the contracts were deployed. Searches of logs stop there. Default 0. */
  firstBlock?: bigint | undefined
  /**
   * For how many milliseconds the chain's node may answer from a block that is behind. What it does not
   * show is taken to be absent only after that. Default 5,000, or three polling intervals if longer.
   */
  maxLag?: number | undefined
  yar?: YarChainSettings | undefined
  ismp?: IsmpChainSettings | undefined
  /** Clients for the chain's whole network, for actions that are not given `clients`. */
  clients?: (() => Clients) | undefined
  /** Set by `defineModuleChain`. */
  driver?: object | undefined
}

/** Adds Crossyard's contract addresses and settings to a viem chain. */
export function defineCrossyardChain<
  const chain extends Chain,
  const contracts extends Record<string, Address>,
>(
  chain: chain,
  { contracts, ...settings }: ChainSettings & { contracts: contracts },
): chain & { contracts: { [name in keyof contracts]: { address: Address } } } {
  const entries = Object.entries(contracts).map(([name, address]) => [name, { address }])
  return {
    ...chain,
    contracts: { ...chain.contracts, ...Object.fromEntries(entries) },
    custom: { ...chain.custom, crossyard: settings },
  }
}

export function findChainSettings(chain: Chain | undefined): ChainSettings | undefined {
  return chain?.custom?.crossyard as ChainSettings | undefined
}

export function getChainSettings(chain: Chain | undefined): ChainSettings {
  const settings = findChainSettings(chain)
  if (!settings) throw new ChainNotConfiguredError(chain, 'custom.crossyard')
  return settings
}

export function findContractAddress(chain: Chain | undefined, name: string): Address | undefined {
  const contract = chain?.contracts?.[name]
  return contract && 'address' in contract ? contract.address : undefined
}

export function getContractAddress(chain: Chain | undefined, name: string): Address {
  const address = findContractAddress(chain, name)
  if (!address) throw new ChainNotConfiguredError(chain, `contracts.${name}`)
  return address
}

/** Each family of chains without an EVM has this many negative ids. */
export const familySize = 2 ** 32

/** Whether a chain id stands for a chain that runs the ISMP runtime, and no EVM. */
export function isModuleChain(chainId: number | undefined): boolean {
  return chainId !== undefined && chainId <= -familySize
}
