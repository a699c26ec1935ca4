import type { Address } from 'viem'
import { AnswerSize } from '../../chain/answerSize.ts'
import { toQuantity } from '../../chain/bytes.ts'
import type { Chain } from '../../chain/chain.ts'
import type { Transaction } from '../../chain/transaction.ts'
import type { RpcContext } from '../context.ts'
import { formatTransaction } from '../formatters.ts'
import { method, type RpcMethods } from '../handler.ts'
import { address, hash } from '../schemas.ts'

/** Looking into the pool, and dropping from it. */
export function poolMethods({ chain }: RpcContext): RpcMethods {
  const report = async (describe: (transactions: Transaction[]) => unknown): Promise<unknown> => {
    const { pending, queued } = await splitPool(chain)
    return { pending: describe(pending), queued: describe(queued) }
  }

  return {
    txpool_status: method({}, () => report(({ length }) => toQuantity(length))),
    txpool_content: method({}, () => {
      const format = boundedFormatter()
      return report((all) => bySender(all, format))
    }),
    txpool_contentFrom: method({ address }, ({ address }) => {
      const format = boundedFormatter()
      const isOwn = ({ from }: Transaction): boolean => from === address
      return report((all) => bySender(all.filter(isOwn), format)[address] ?? {})
    }),
    txpool_inspect: method({}, () => report((all) => bySender(all, summarize))),
    eth_pendingTransactions: method({}, async () =>
      (await splitPool(chain)).pending.map(boundedFormatter()),
    ),
    anvil_dropTransaction: method({ hash }, async ({ hash }) => {
      const [dropped] = await chain.drop((transaction) => transaction.hash === hash)
      return dropped?.hash
    }),
    anvil_dropAllTransactions: method({}, async () => {
      await chain.drop(() => true)
    }),
    anvil_removePoolTransactions: method({ address }, async ({ address }) => {
      await chain.drop(({ from }) => from === address)
    }),
  }
}

function boundedFormatter(): (transaction: Transaction) => unknown {
  const size = new AnswerSize('Ask for txpool_inspect.')
  return (transaction) => size.add(formatTransaction(transaction))
}

/** A queued transaction waits behind a gap in its sender's nonces. */
async function splitPool(chain: Chain): Promise<Record<'pending' | 'queued', Transaction[]>> {
  const split = { pending: [] as Transaction[], queued: [] as Transaction[] }
  const gaps = new Map<Address, bigint>()
  for (const transaction of chain.pool.all()) {
    const gap = gaps.get(transaction.from) ?? (await chain.nextNonce(transaction.from))
    gaps.set(transaction.from, gap)
    split[transaction.nonce < gap ? 'pending' : 'queued'].push(transaction)
  }
  return split
}

function bySender(
  transactions: readonly Transaction[],
  describe: (transaction: Transaction) => unknown,
): Record<Address, Record<string, unknown>> {
  const senders: Record<Address, Record<string, unknown>> = {}
  for (const transaction of transactions) {
    const nonces = senders[transaction.from] ?? {}
    nonces[String(transaction.nonce)] = describe(transaction)
    senders[transaction.from] = nonces
  }
  return senders
}

function summarize({ to, value, gas, maxFeePerGas }: Transaction): string {
  return `${to ?? 'contract creation'}: ${value} wei + ${gas} gas × ${maxFeePerGas} wei`
}
