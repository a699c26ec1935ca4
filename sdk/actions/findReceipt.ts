import {
  type Client,
  type Hash,
  type Transaction,
  TransactionNotFoundError,
  type TransactionReceipt,
  TransactionReceiptNotFoundError,
} from 'viem'
import { getTransaction, getTransactionReceipt } from 'viem/actions'
import { insist } from '../clients/lag.ts'

/** `undefined` only if the node says that there is none. A failed lookup throws. */
export function findReceipt(client: Client, hash: Hash): Promise<TransactionReceipt | undefined> {
  return getTransactionReceipt(client, { hash }).catch(ifNotFound)
}

/** The same for a transaction that should be mined, so that a node without it may only be behind. */
export function expectReceipt(client: Client, hash: Hash): Promise<TransactionReceipt | undefined> {
  return insist([client], () => findReceipt(client, hash))
}

export function findTransaction(client: Client, hash: Hash): Promise<Transaction | undefined> {
  return getTransaction(client, { hash }).catch(ifNotFound)
}

function ifNotFound(error: unknown): undefined {
  if (error instanceof TransactionReceiptNotFoundError || error instanceof TransactionNotFoundError)
    return undefined
  throw error
}
