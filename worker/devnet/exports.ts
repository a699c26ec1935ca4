// What `crossyard/devnet` exports on every platform.
export type { ChainOptions } from '../network/options.ts'
export type { FaucetOptions } from '../network/wallet/faucet.ts'
export type { RelayerReport } from '../relayer/scheduler.ts'
export * from './publicErrors.ts'
export type { Devnet, DevnetChain, DevnetChains, DevnetOptions } from './types.ts'
export * from './wallet/exports.ts'
