import type { Header } from './blocks/header.ts'
import { InvalidTransactionError, LimitError } from './errors.ts'
import { limits } from './limits.ts'
import type { MinerParts } from './miner.ts'
import type { Transaction } from './transaction.ts'
import { checkTransaction } from './validity.ts'

function outbids(challenger: Transaction, holder: Transaction): boolean {
  return (
    challenger.maxFeePerGas > holder.maxFeePerGas &&
    challenger.maxFeePerGas * 10n >= holder.maxFeePerGas * 11n &&
    challenger.maxPriorityFeePerGas * 10n >= holder.maxPriorityFeePerGas * 11n
  )
}

/** Refuses a transaction that the pool must not hold. Returns the one that it replaces, if any. */
export async function admit(
  { engine, ledger, settings }: MinerParts,
  transaction: Transaction,
  header: Header,
): Promise<Transaction | undefined> {
  const { pool, archive, head } = ledger
  const { minGasPrice = 0n } = settings.values
  if (transaction.raw.length > limits.transactionBytes)
    throw new LimitError(
      `The transaction is over the size limit of ${limits.transactionBytes} bytes.`,
    )
  if (pool.get(transaction.hash)) throw new InvalidTransactionError('already known')
  await checkTransaction(engine, transaction, { header, state: archive.stateAfter(head) })
  if (transaction.maxFeePerGas < minGasPrice)
    throw new InvalidTransactionError(`transaction underpriced: the minimum is ${minGasPrice}`)

  const holder = pool.at(transaction.from, transaction.nonce)
  if (holder && !outbids(transaction, holder))
    throw new InvalidTransactionError(
      'replacement transaction underpriced: both fees must rise by a tenth',
    )
  return holder
}
