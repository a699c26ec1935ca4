import { createIsmpHubClient } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import { wagmiDevnet } from 'crossyard/wagmi'
import * as v from 'valibot'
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
import { createSavedStore } from '../lib/store.ts'

export const chosenVersion = createSavedStore('ismpVersion', v.picklist([1, 2]), 1)

/** A network speaks one version, so each has a database of its own, and a change takes a reload. */
export const ismpVersion = chosenVersion.get()

/** The name of the network's database. */
export const persist = `crossyard-playground-v${ismpVersion}`

const setup = wagmiDevnet({ persist, ismp: { version: ismpVersion } })

export const { devnet, chains, wallet: devWallet } = setup

export const wagmiConfig = createConfig({
  chains,
  transports: setup.transports,
  connectors: setup.connectors,
})

export const { hub } = createIsmpHubClient({ transport: devnet.transport('hub') })

export const { alpha, beta, gamma, yar } = devnet.chains

export const feeToken: Unit =
  ismpVersion === 1 ? { symbol: 'DAI', decimals: 18 } : { symbol: 'USDC', decimals: 6 }

/** YAR's own stablecoin. Each built-in account holds some, which suits it to bridging. */
export const yarFeeToken: Unit = { symbol: 'YUSD', decimals: 6 }

/** A wallet that signs with a built-in account, whatever the page is connected to. */
export function walletOf(
  account: Account,
  chain: DevnetChain,
): WalletClient<Transport, Chain, Account> {
  return createWalletClient({ account, chain, transport: devnet.transport(chain.id) })
}

export function testClient(chain: DevnetChain): TestClient<'anvil'> {
  return createTestClient({ mode: 'anvil', transport: devnet.transport(chain.id) })
}
