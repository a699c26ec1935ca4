import type { ExecutedBlock } from '../chain/blocks/block.ts'
import type { LedgerEvent } from '../chain/ledger.ts'
import { logsIn, type PlacedLog } from '../chain/logs.ts'
import { formatHeader, formatLog, formatTransaction } from './formatters.ts'
import type { LogFilter } from './schemas.ts'

/** One thing to report. `height` is that of the block that brought it. */
export type FeedItem = { value: unknown; height?: bigint }

/** What a filter or a subscription makes of a change to the chain. */
export type Feed = (event: LedgerEvent) => FeedItem[]

export const blockHashFeed: Feed = ({ added }) =>
  added.map(({ hash, header }) => ({ value: hash, height: header.number }))

export const headerFeed: Feed = ({ added }) =>
  added.map((block) => ({ value: formatHeader(block) }))

export function transactionFeed(full: boolean): Feed {
  return ({ received }) =>
    received.map((transaction) => ({
      value: full ? formatTransaction(transaction) : transaction.hash,
    }))
}

export function logFeed(filter: LogFilter): Feed {
  const { fromBlock, toBlock, blockHash } = filter
  const isInRange = ({ hash, header: { number } }: ExecutedBlock): boolean =>
    (blockHash ?? hash) === hash &&
    (typeof fromBlock !== 'bigint' || number >= fromBlock) &&
    (typeof toBlock !== 'bigint' || number <= toBlock)
  const logsOf = (blocks: readonly ExecutedBlock[]): PlacedLog[] =>
    blocks.filter(isInRange).flatMap((block) => logsIn(block, filter))

  return ({ removed, added }) => [
    ...logsOf(removed.toReversed()).map((log) => ({ value: formatLog(log, true) })),
    ...logsOf(added).map((log) => ({ value: formatLog(log), height: log.block.header.number })),
  ]
}
