import type { Address, Hex } from 'viem'

export const hardforks = ['cancun', 'prague', 'osaka'] as const
export type Hardfork = (typeof hardforks)[number]

export type ChainConfig = {
  id: number
  hardfork: Hardfork
  /** A block is final once this many are built on it. */
  finalityDepth: number
  /** Seconds between blocks. Without it, each transaction is mined at once. */
  blockTime?: number | undefined
}

export type GenesisAccount = {
  balance?: bigint | undefined
  nonce?: number | undefined
  code?: Hex | undefined
  storage?: Partial<Record<Hex, Hex>> | undefined
}

/** A chain's first state: `accounts`, then `contracts` in order, then `calls` in order. */
export type Genesis = {
  timestamp: bigint
  accounts: Partial<Record<Address, GenesisAccount>>
  /** `msg.sender` of the constructors and calls. It pays nothing, and its nonce stays 0. */
  deployer: Address
  /** Each constructor runs as if `CREATE` had chosen `address`. */
  contracts: readonly { address: Address; initCode: Hex; balance?: bigint | undefined }[]
  calls: readonly { to: Address; data: Hex }[]
}
