import type { Address, EIP1193Provider } from 'viem'
import type { RpcRequest } from '../../rpc/handler.ts'
import type { Devnet } from '../types.ts'

/** An EIP-1193 wallet for all chains of a devnet. */
export type DevnetWallet = EIP1193Provider & {
  /** The same wallet held to one chain, so that a switch cannot redirect a send under way. */
  forChain(chainId: number): EIP1193Provider
}

/** The wallet of the ten dev accounts. `eth_accounts` lists the selected one first. */
export type DevWallet = DevnetWallet & { selectAccount(address: Address): Promise<void> }

export type WalletStorage = Pick<Storage, 'getItem' | 'setItem'>

export type WalletOptions = {
  /**
   * Where the wallet remembers its connection, chain and account. `null` remembers nothing.
   * @default localStorage
   */
  storage?: WalletStorage | null | undefined
  storageKey?: string | undefined
}

/** What a wallet needs of a devnet. */
export type WalletDevnet = Pick<
  Devnet<never>,
  'accounts' | 'chains' | 'client' | 'faucet' | 'id' | 'moduleChains' | 'provider'
>

/** The keys behind a wallet. */
export type Signer = {
  /** The active one first. */
  accounts(): Promise<readonly Address[]>
  /** Asks for access to the accounts. */
  connect(): Promise<void>
  /** Answers a request that needs a signature. */
  sign(request: RpcRequest, chainId: number): Promise<unknown>
}
