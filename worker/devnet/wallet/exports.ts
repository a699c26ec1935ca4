export {
  type AnnounceWrappedWalletsOptions,
  announceDevWallet,
  announceWrappedWallets,
} from './announce.ts'
export { createDevWallet } from './devWallet.ts'
export {
  UnsupportedByWalletError,
  WalletNotConnectedError,
  WalletUnresponsiveError,
} from './errors.ts'
export type { DevnetWallet, DevWallet, WalletOptions } from './types.ts'
export { wrapWallet } from './wrapWallet.ts'
