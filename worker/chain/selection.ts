import type { Address } from 'viem'
import type { BlockBuilder } from './blocks/builder.ts'
import { InvalidTransactionError } from './errors.ts'
import { gasPriceAt, type Transaction } from './transaction.ts'

type Candidate = { transaction: Transaction; price: bigint; arrival: number }

function isBetter(a: Candidate, b: Candidate): boolean {
  return a.price > b.price || (a.price === b.price && a.arrival < b.arrival)
}

/**
 * Adds what fits of `transactions`, which are in order of arrival: the best price first, then the
 * earliest, and each sender's in nonce order. Returns those whose turn came and that proved invalid.
 */
export async function fillBlock(
  builder: BlockBuilder,
  transactions: readonly Transaction[],
): Promise<Transaction[]> {
  const { state, header } = builder.environment
  const queues = new Map<Address, Map<bigint, Candidate>>()
  for (const [arrival, transaction] of transactions.entries()) {
    if (!builder.isPricedFor(transaction)) continue
    const price = gasPriceAt(transaction, header.baseFeePerGas)
    const queue = queues.get(transaction.from) ?? new Map<bigint, Candidate>()
    queues.set(transaction.from, queue.set(transaction.nonce, { transaction, price, arrival }))
  }

  const due = new Set<Candidate>()
  const offerNext = async (sender: Address): Promise<void> => {
    const next = queues.get(sender)?.get((await state.account(sender)).nonce)
    if (next) due.add(next)
  }
  for (const sender of queues.keys()) await offerNext(sender)

  const invalid: Transaction[] = []
  for (;;) {
    let best: Candidate | undefined
    for (const candidate of due)
      if (!builder.hasRoomFor(candidate.transaction) || !builder.hasBytesFor(candidate.transaction))
        due.delete(candidate)
      else if (!best || isBetter(candidate, best)) best = candidate
    if (!best) return invalid

    due.delete(best)
    try {
      await builder.add(best.transaction)
      await offerNext(best.transaction.from)
    } catch (error) {
      if (!(error instanceof InvalidTransactionError)) throw error
      invalid.push(best.transaction)
    }
  }
}
