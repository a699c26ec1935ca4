import type { Address, Hex, LocalAccount } from 'viem'
import type { HubCall } from '../../sdk/ismp/hubClient.ts'
import type { Clock } from '../chain/clock.ts'
import type { ChainModules } from '../hub/moduleChain/chainModule.ts'
import type { ChainEndpoint } from '../relayer/chainEndpoint.ts'
import type { Relayer } from '../relayer/relayer.ts'
import type { Store } from '../store/store.ts'
import type { NetworkConfig } from './options.ts'

/**
 * The account for a role, such as `admin` or `yar-relayer`. `chainId` asks for one that pays for
 * transactions on that chain. The devnet's keys are public; on outside nodes they are the user's.
 */
export type Keyring = (role: string, chainId?: number) => LocalAccount

export type DeploymentContext = {
  keys: Keyring
  /** The accounts that start with fee tokens. */
  holders: readonly Address[]
}

/** What a protocol puts on one chain. The `admin` account sends all of it, in order. */
export type Deployment = {
  /** `name` is the contract's key in the chain's `contracts`, which gives its address. */
  contracts: readonly { name: string; initCode: Hex; balance?: bigint | undefined }[]
  calls: readonly { to: Address; data: Hex }[]
  /** Accounts that need coin to do their work. */
  operators: readonly Address[]
}

export type ProtocolContext = {
  config: NetworkConfig
  /** The protocol's own part of the network's store, covered by snapshots. */
  store: Store
  clock: Clock
  endpoints: readonly ChainEndpoint[]
  keys: Keyring
  /** The user's code for the modules that `config.moduleChains` names. */
  modules?: ChainModules | undefined
  /** An ISMP hub that runs elsewhere, with its validators. Then only the relayers run here. */
  remoteHub?: HubCall | undefined
  /** What only a devnet knows and can do. */
  devnet?: {
    isPaused(relayer: string): boolean
    giveCoin(chainId: number, address: Address): Promise<void>
  }
  /** Tells relayers and trackers of a change that is not a block on an EVM chain. */
  notifyChanged(): void
}

/** A protocol's running parts. A revert stops them, and starts new ones on the reverted store. */
export type ProtocolService = {
  /** Asked before each round of steps. */
  relayers(): readonly Relayer[]
}
