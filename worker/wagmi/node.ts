import { nodePlatform } from '../devnet/nodePlatform.ts'
import { type CreateWagmiDevnet, setUpWagmi } from './setup.ts'

export type { DevWalletConnector } from './connector.ts'
export type { WagmiDevnet, WagmiDevnetOptions } from './setup.ts'

/** Chains, transports and a connector for wagmi's `createConfig`. Nothing starts until first use. */
export const wagmiDevnet: CreateWagmiDevnet = (options) => setUpWagmi(nodePlatform, options)
