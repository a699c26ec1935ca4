import type { Client, Hash, TransactionReceipt } from 'viem'
import { waitForTransactionReceipt } from 'viem/actions'
import { TransactionFailedError } from '../errors/wallet.ts'

/** Waits until a transaction is mined, and throws unless it succeeded. A fee bump is followed. */
export async function confirm(client: Client, hash: Hash): Promise<TransactionReceipt> {
  let isReplaced = false
  const receipt = await waitForTransactionReceipt(client, {
    hash,
    onReplaced: ({ reason }) => {
      isReplaced = reason !== 'repriced'
    },
  })
  if (isReplaced) throw new TransactionFailedError(hash, 'was replaced')
  if (receipt.status !== 'success') throw new TransactionFailedError(hash, 'reverted')
  return receipt
}
