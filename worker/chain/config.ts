import type { Address, Hex } from 'viem'
import type { Header } from './blocks/header.ts'

export const hardforks = ['cancun', 'prague', 'osaka'] as const
export type Hardfork = (typeof hardforks)[number]

export type ChainConfig = {
  id: number
  hardfork: Hardfork
  /** A block is final once this many are built on it. `Infinity` turns finality off. */
  finalityDepth: number
  /** Seconds between blocks. Without it, each transaction is mined at once. */
  blockTime?: number | undefined
  /** Refuses an imported block whose time equals its parent's, as Ethereum does. */
  risingTime?: boolean | undefined
}

type GenesisAccount = {
  balance?: bigint | undefined
  nonce?: number | bigint | undefined
  code?: Hex | undefined
  storage?: Partial<Record<Hex, Hex>> | undefined
}

/** A chain's first state: `contracts` in order, then `calls` in order, then `accounts` over them. */
export type Genesis = {
  timestamp: bigint
  accounts: Partial<Record<Address, GenesisAccount>>
  /** `msg.sender` of the constructors and calls. It pays nothing, and uses no nonce. */
  deployer: Address
  /** Each constructor runs as if `CREATE` had chosen `address`. */
  contracts: readonly { address: Address; initCode: Hex; balance?: bigint | undefined }[]
  calls: readonly { to: Address; data: Hex }[]
  /** Fields of the first header, to join a chain that began elsewhere. */
  header?: Partial<Omit<Header, 'stateRoot'>> | undefined
}
