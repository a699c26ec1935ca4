// What `crossyard/devnet` exports on every platform.

export type { ModuleContext } from '../hub/config.ts'
export type { CallContext, ChainModule } from '../hub/moduleChain/chainModule.ts'
export type { NamedContract } from '../network/contracts/controls.ts'
export type { IsmpRelayerOptions } from '../network/ismp/relayerOptions.ts'
export type { ModuleChainOptions } from '../network/moduleChains/options.ts'
export type { ChainOptions } from '../network/options.ts'
export type { RelayerReport } from '../network/relayerControls.ts'
export type { Snapshot } from '../network/snapshotControls.ts'
export type { FaucetOptions } from '../network/wallet/faucet.ts'
export type { RelayerSettings } from '../relayer/ismp/settings.ts'
export type {
  Earnings as RelayerEarnings,
  QueueItem as RelayerQueueItem,
} from '../relayer/relayer.ts'
export * from './publicErrors.ts'
export type { Devnet, DevnetChain, DevnetChains, DevnetOptions, DevnetProvider } from './types.ts'
export * from './wallet/exports.ts'
