import type { Hash } from 'viem'
import { InputError } from '../../lib/errors.ts'
import { shorten } from '../../lib/format.ts'
import { devnet } from '../../network/devnet.ts'
import { useWithWallet, type Wallet } from '../../network/hooks.ts'
import type { EvmPlace } from '../../network/places.ts'

export type Transact = (place: EvmPlace, send: (wallet: Wallet) => Promise<Hash>) => Promise<Hash>

/** Sends with the connected wallet, and waits: a transaction that was simulated may still fail. */
export function useTransact(): Transact {
  const withWallet = useWithWallet()
  return async ({ chain }, send) => {
    const hash = await withWallet(chain, send)
    const { status } = await devnet.client(chain.id).waitForTransactionReceipt({ hash })
    if (status === 'success') return hash
    throw new InputError(
      `The transaction ${shorten(hash)} reverted on ${chain.name}. Try again to see why.`,
    )
  }
}
