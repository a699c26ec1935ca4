import { type Client, type Hash, TransactionNotFoundError, type TransactionReceipt } from 'viem'
import { getTransaction, waitForTransactionReceipt } from 'viem/actions'
import { findChainClient, resolveClients } from '../clients/clients.ts'
import { findWatcher } from '../clients/watchNetwork.ts'
import { TransactionFailedError } from '../errors/wallet.ts'
import { findReceipt } from './findReceipt.ts'

/** Waits until a transaction is mined, and throws unless it succeeded. A fee bump is followed. */
export async function confirm(client: Client, hash: Hash): Promise<TransactionReceipt> {
  const known = await findReceipt(client, hash).catch(() => undefined)
  const receipt = known ?? (await waitUntilMined(client, hash))
  if (receipt.status !== 'success') throw new TransactionFailedError(hash, 'reverted')
  return receipt
}

async function waitUntilMined(client: Client, hash: Hash): Promise<TransactionReceipt> {
  const lost = new AbortController()
  const stopWatching = await watchForLoss(client, hash, (error) => lost.abort(error))
  let isReplaced = false
  const receipt = await waitForTransactionReceipt(client, {
    hash,
    signal: lost.signal,
    onReplaced: ({ reason }) => {
      isReplaced = reason !== 'repriced'
    },
  })
    .catch((error: unknown) => Promise.reject(lost.signal.reason ?? error))
    .finally(stopWatching)
  if (isReplaced) throw new TransactionFailedError(hash, 'was replaced')
  return receipt
}

/**
 * viem waits three minutes for a transaction that a revert has undone, or whose devnet has closed,
 * and the account's later sends wait behind it. Only a devnet can say for sure that one is gone.
 */
async function watchForLoss(
  client: Client,
  hash: Hash,
  onLost: (error: unknown) => void,
): Promise<(() => void) | undefined> {
  const node = client.chain && findChainClient(resolveClients(client, {}), client.chain.id)
  const watch = node && findWatcher(node)
  if (!watch) return undefined

  const report = (error: unknown): undefined =>
    void onLost(
      error instanceof TransactionNotFoundError
        ? new TransactionFailedError(hash, 'was dropped')
        : error,
    )
  const sent = await getTransaction(client, { hash }).catch(report)
  if (!sent) return undefined
  const check = (): void =>
    void getTransaction(client, { sender: sent.from, nonce: sent.nonce }).catch(report)
  check()
  return watch(check)
}
