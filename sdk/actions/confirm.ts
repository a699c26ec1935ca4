import {
  type Client,
  type Hash,
  type TransactionReceipt,
  WaitForTransactionReceiptTimeoutError,
} from 'viem'
import { findDevnetClient } from '../clients/networkOf.ts'
import { findWatcher } from '../clients/watchNetwork.ts'
import { TransactionFailedError } from '../errors/wallet.ts'
import { followTransaction } from './followTransaction.ts'
import { isLastingFault } from './isPassingFault.ts'

/** As viem's. */
const timeout = 180_000
const firstDelay = 100

/** Waits until a transaction is mined, and throws unless it succeeded. A fee bump is followed. */
export async function confirm(client: Client, hash: Hash): Promise<TransactionReceipt> {
  const receipt = await waitUntilMined(client, hash)
  if (receipt.status !== 'success') throw new TransactionFailedError(hash, 'reverted')
  return receipt
}

/**
 * viem's own wait ends at a failed read, though the transaction is on its way. It also looks again only
 * after a new block, and waits out its timeout for a transaction that can never be mined.
 */
async function waitUntilMined(client: Client, hash: Hash): Promise<TransactionReceipt> {
  const look = followTransaction(client, hash)
  const end = Date.now() + timeout
  let wake = (): void => {}
  const unwatch = findWatcher(findDevnetClient(client) ?? client)?.(() => wake())
  try {
    for (let delay = firstDelay, failures = 0; Date.now() < end; delay *= 1.5) {
      const due = new Promise<void>((resolve) => {
        wake = resolve
      })
      try {
        const receipt = await look()
        if (receipt) return receipt
        failures = 0
      } catch (error) {
        if (error instanceof TransactionFailedError || (failures++ && isLastingFault(error)))
          throw error
      }
      const timer = setTimeout(wake, Math.min(delay, client.pollingInterval))
      await due
      clearTimeout(timer)
    }
    throw new WaitForTransactionReceiptTimeoutError({ hash })
  } finally {
    unwatch?.()
  }
}
