import { test as base } from '@playwright/test'
import { openDevnet } from '../devnet/devnet.ts'
import { connectToNetwork } from '../devnet/localBackend.ts'
import type { Devnet, DevnetOptions } from '../devnet/types.ts'
import { Network } from '../network/network.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import { hostInContext } from './host.ts'
import { SentMessages } from './sentMessages.ts'
import { TestWallet } from './testWallet.ts'

export { expect } from './matchers.ts'
export type { HeldSignature, SignatureRequest } from './testWallet.ts'
export type { SentMessages, TestWallet }

export type CrossyardOptions = {
  /** The network's options. They must agree with those that the app passes. */
  devnetOptions: Omit<DevnetOptions<string>, 'persist' | 'worker'>
  /** Whether the page finds the wallet connected. Default `true`. */
  walletConnected: boolean
}

export type CrossyardFixtures = {
  /** This test's own network. The app uses it in place of its worker. */
  devnet: Devnet
  wallet: TestWallet
  messages: SentMessages
}

const networks = new WeakMap<Devnet, Network>()

/** Playwright's `test`, with a fresh network and a connected wallet in every page. */
export const test = base.extend<CrossyardOptions & CrossyardFixtures>({
  devnetOptions: [{}, { option: true }],
  walletConnected: [true, { option: true }],

  async devnet({ devnetOptions }, use) {
    const { from, onConsoleLog, modules, ...options } = devnetOptions
    const network = await Network.open(createMemoryStore(), { from, options }, modules)
    const devnet = (await openDevnet<string>(
      { defaultPersist: false, backend: () => async (_, emit) => connectToNetwork(network, emit) },
      { onConsoleLog },
    )) as Devnet
    networks.set(devnet, network)
    await use(devnet)
    await devnet.close()
    await network.close()
  },

  async wallet({ devnet, walletConnected }, use) {
    const wallet = new TestWallet(devnet)
    if (walletConnected) await wallet.connect()
    await use(wallet)
  },

  messages: ({ devnet }, use) => use(new SentMessages(devnet.clients)),

  async context({ context, devnet, wallet }, use) {
    const end = await hostInContext(context, networks.get(devnet) as Network, wallet)
    await use(context)
    await end()
  },
})
