import { announceProvider, type EIP6963ProviderDetail, requestProviders } from 'mipd'
import type { EIP1193Provider } from 'viem'
import { findTestHost } from '../testHost.ts'
import { devWalletInfo } from './devWalletInfo.ts'
import type { DevWallet, WalletDevnet, WalletOptions } from './types.ts'
import { wrapWallet } from './wrapWallet.ts'

/** Lists a dev wallet in wallet pickers, by EIP-6963. Returns the function that stops. */
export function announceDevWallet(wallet: DevWallet): () => void {
  // The test fixture announces its wallet itself.
  if (typeof window === 'undefined' || findTestHost()) return () => {}
  return announce(devWalletInfo, wallet)
}

export type AnnounceWrappedWalletsOptions = WalletOptions & {
  /** Gets the `rdns` of each wallet before its wrapped twin is announced. */
  onWallet?: ((rdns: string) => void) | undefined
}

/** Announces a wrapped twin of each EIP-6963 wallet in the page. Returns the function that stops. */
export function announceWrappedWallets(
  devnet: WalletDevnet,
  { onWallet, storage, storageKey = 'crossyard.wallet' }: AnnounceWrappedWalletsOptions = {},
): () => void {
  const stops = new Map<string, () => void>()
  const stopListening = requestProviders(({ info, provider }) => {
    if (stops.has(info.rdns) || info.rdns.startsWith(devWalletInfo.rdns)) return
    onWallet?.(info.rdns)
    const options = { storage, storageKey: `${storageKey}.${info.rdns}` }
    const twin = { ...info, rdns: `${devWalletInfo.rdns}.${info.rdns}` }
    stops.set(info.rdns, announce(twin, wrapWallet(devnet, provider as EIP1193Provider, options)))
  })
  return () => {
    stopListening?.()
    for (const stop of stops.values()) stop()
  }
}

function announce(
  info: Omit<EIP6963ProviderDetail['info'], 'uuid'>,
  provider: EIP1193Provider,
): () => void {
  return announceProvider({ info: { ...info, uuid: randomUuid() }, provider: provider as never })
}

/** `crypto.randomUUID` is missing on pages that are served over plain HTTP. */
function randomUuid(): string {
  const digit = (): string => Math.floor(Math.random() * 16).toString(16)
  return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, digit)
}
