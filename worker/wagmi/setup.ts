import type { Transport } from 'viem'
import { lazyDevnet, type Platform } from '../devnet/devnet.ts'
import type { DefaultChainKey, Devnet, DevnetChain, DevnetOptions } from '../devnet/types.ts'
import { announceDevWallet, announceWrappedWallets } from '../devnet/wallet/announce.ts'
import { createDevWallet } from '../devnet/wallet/devWallet.ts'
import { devWalletInfo } from '../devnet/wallet/devWalletInfo.ts'
import type { DevWallet, WalletOptions } from '../devnet/wallet/types.ts'
import { type DevWalletConnector, devWalletConnector } from './connector.ts'

export type WagmiDevnetOptions<
  chainKey extends string = DefaultChainKey,
  moduleKey extends string = string,
> = DevnetOptions<chainKey, moduleKey> &
  Pick<WalletOptions, 'storage'> & {
    /**
     * Announces the dev wallet by EIP-6963, for wallet pickers that do not read wagmi's connectors.
     * @default false
     */
    announce?: boolean | undefined
    /**
     * Lists each of the user's own wallets wrapped for the devnet, in place of the wallet itself.
     * @default true
     */
    wrapInjected?: boolean | undefined
  }

export type WagmiDevnet<
  chainKey extends string = DefaultChainKey,
  moduleKey extends string = string,
> = {
  /** Starts with its first call. */
  devnet: Devnet<chainKey, moduleKey>
  wallet: DevWallet
  chains: readonly [DevnetChain, ...DevnetChain[]]
  transports: Record<number, Transport>
  connectors: readonly [DevWalletConnector]
}

export type CreateWagmiDevnet = <
  const chainKey extends string = DefaultChainKey,
  const moduleKey extends string = string,
>(
  options?: WagmiDevnetOptions<chainKey, moduleKey>,
) => WagmiDevnet<chainKey, moduleKey>

export function setUpWagmi<chainKey extends string>(
  platform: Platform,
  { announce, wrapInjected = true, storage, ...options }: WagmiDevnetOptions<chainKey> = {},
): WagmiDevnet<chainKey> {
  const devnet = lazyDevnet(platform, options)
  const chains = Object.values<DevnetChain>(devnet.chains) as [DevnetChain, ...DevnetChain[]]
  const memory = { storage, storageKey: `${options.persist || 'crossyard'}.wallet` }
  const wallet = createDevWallet(devnet, memory)

  // wagmi leaves out the wallets that a connector claims, and reads this list at each announcement.
  const claimed: string[] = [devWalletInfo.rdns]
  if (announce) announceDevWallet(wallet)
  if (wrapInjected)
    announceWrappedWallets(devnet, { ...memory, onWallet: (rdns) => claimed.push(rdns) })

  return {
    devnet,
    wallet,
    chains,
    transports: Object.fromEntries(chains.map(({ id }) => [id, devnet.transport(id)])),
    connectors: [devWalletConnector(wallet, claimed)],
  }
}
