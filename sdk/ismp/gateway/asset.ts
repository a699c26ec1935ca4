import { type Address, type Hash, keccak256, stringToHex } from 'viem'

/** The name of the gateway module, and of the contract in a chain's `contracts`. */
export const gatewayName = 'tokenGateway'

/** An asset as one chain's gateway has it. */
export type GatewayAsset = {
  symbol: string
  decimals: number
  /** Whether this chain locks and releases it. Every other chain burns and mints it. */
  isHome: boolean
  /** On its home chain, what the gateway holds for the others. On those, what it has minted. */
  bridged: bigint
  /** Its ERC-20, on an EVM chain. */
  token?: Address | undefined
}

export function toAssetId(symbol: string): Hash {
  return keccak256(stringToHex(symbol))
}
