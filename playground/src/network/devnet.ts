import { createIsmpHubClient } from 'crossyard'
import type { DevnetOptions, ModuleChainOptions } from 'crossyard/devnet'
import { wagmiDevnet } from 'crossyard/wagmi'
import {
  type Account,
  type Chain,
  createTestClient,
  createWalletClient,
  type TestClient,
  type Transport,
  type WalletClient,
} from 'viem'
import { createConfig } from 'wagmi'
import type { Unit } from '../lib/amount.ts'
import { type IsmpVersion, versionOfTab } from './versions.ts'

type Options = DevnetOptions<'alpha' | 'beta' | 'gamma', 'para'> & {
  persist: string
  moduleChains: { para: ModuleChainOptions & { modules: string[] } }
}

/** A network speaks one version, so each has a database of its own. */
export function optionsOf(version: IsmpVersion): Options {
  const modules = version === 1 ? ['echo', 'tokenGateway'] : ['echo']
  return {
    persist: `crossyard-playground-v${version}`,
    ismp: { version },
    moduleChains: { para: { type: 'parachain', id: 2000, name: 'Para', modules } },
  }
}

/** A change takes a reload. */
export const ismpVersion = versionOfTab()

export const otherVersion = ismpVersion === 1 ? 2 : 1

/** The token gateway speaks version 1 only. */
export const hasGateway = ismpVersion === 1

const options = optionsOf(ismpVersion)

/** The name of the network's database. */
export const { persist } = options

export const paraOptions = options.moduleChains.para

const setup = wagmiDevnet(options)

export const { devnet, chains, wallet: devWallet } = setup

/** The id of the built-in wallet's connector. */
export const builtInId = 'crossyard'

export const wagmiConfig = createConfig({
  chains,
  transports: setup.transports,
  connectors: setup.connectors,
})

export const { hub } = createIsmpHubClient({ transport: devnet.transport('hub') })

export const { alpha, beta, yar } = devnet.chains

export const { para } = devnet.moduleChains

/** ISMP reaches the parachain too. YAR needs an EVM. */
export const ismpChains: readonly Chain[] = [...chains, para]

export const feeToken: Unit =
  ismpVersion === 1 ? { symbol: 'DAI', decimals: 18 } : { symbol: 'USDC', decimals: 6 }

/** What ISMP's fees are paid in, on the chain that sends. */
export function feeUnitOf(chainId: number): Unit {
  return chainId === para.id ? para.nativeCurrency : feeToken
}

/** YAR's own stablecoin. Each built-in account holds some, which suits it to bridging. */
export const yarFeeToken: Unit = { symbol: 'YUSD', decimals: 6 }

/** A wallet that signs with a built-in account, whatever the page is connected to. */
export function walletOf(account: Account, chain: Chain): WalletClient<Transport, Chain, Account> {
  return createWalletClient({ account, chain, transport: devnet.transport(chain.id) })
}

export function testClient(chain: Chain): TestClient<'anvil'> {
  return createTestClient({ mode: 'anvil', transport: devnet.transport(chain.id) })
}
