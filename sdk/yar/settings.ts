import type { Address } from 'viem'

/** A chain's YAR settings. A chain that takes deposits in its own coin needs none. */
export type YarChainSettings = {
  /** The token in which this chain's YarRequest takes deposits. `price` is in dollars. */
  feeToken?: { address: Address; decimals: number; price: number } | undefined
  /** The most gas that the relayer gives a delivery on this chain. Default 10,000,000. */
  maxDeliveryGas?: bigint | undefined
}
