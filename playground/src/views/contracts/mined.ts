import type { Hash } from 'viem'
import { InputError } from '../../lib/errors.ts'
import { shorten } from '../../lib/format.ts'
import { devnet } from '../../network/devnet.ts'
import type { EvmPlace } from '../../network/places.ts'

/** A chain may mine on an interval, and a transaction that was simulated may still fail. */
export async function mined({ chain }: EvmPlace, hash: Hash): Promise<Hash> {
  const { status } = await devnet.client(chain.id).waitForTransactionReceipt({ hash })
  if (status === 'success') return hash
  throw new InputError(
    `The transaction ${shorten(hash)} reverted on ${chain.name}. Try again to see why.`,
  )
}
