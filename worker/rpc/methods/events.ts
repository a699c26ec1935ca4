import * as v from 'valibot'
import { min } from '../../../sdk/utils/bigints.ts'
import { AnswerSize } from '../../chain/answerSize.ts'
import { toQuantity } from '../../chain/bytes.ts'
import type { Chain } from '../../chain/chain.ts'
import { LimitError } from '../../chain/errors.ts'
import { limits } from '../../chain/limits.ts'
import { findLogs, logsIn, type PlacedLog } from '../../chain/logs.ts'
import { heightOf, requireBlock } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import { RpcError, rpcErrorCodes } from '../errors.ts'
import {
  blockHashFeed,
  type Feed,
  type FeedItem,
  headerFeed,
  logFeed,
  transactionFeed,
} from '../feeds.ts'
import { Filters, newId } from '../filters.ts'
import { formatLog } from '../formatters.ts'
import { invalidParameter, method, parseParameter, type RpcMethods } from '../handler.ts'
import { fields, flag, type LogFilter, logFilter, toInteger } from '../schemas.ts'

/** Clients such as alloy hold an id as a number, and write it back in their own way. */
const id = v.pipe(
  v.union([v.string(), v.number(), v.bigint()], 'expected an id'),
  v.transform((given) => toQuantity(toInteger(given) ?? 0n)),
)
const full = v.optional(flag, false)
const filter = v.optional(logFilter, {})
const kinds = ['newHeads', 'logs', 'newPendingTransactions', 'syncing'] as const

/** Log queries, and filters that are polled. */
export function filterMethods({ chain }: RpcContext): RpcMethods {
  const filters = new Filters(chain)
  const getLogs = async (query: LogFilter): Promise<unknown[]> =>
    (await queryLogs(chain, query)).map(({ value }) => value)

  return {
    eth_getLogs: method({ filter }, ({ filter }) => getLogs(filter)),
    eth_newBlockFilter: method({}, () => filters.add(blockHashFeed)),
    eth_newPendingTransactionFilter: method({ full }, ({ full }) =>
      filters.add(transactionFeed(full)),
    ),
    eth_newFilter: method({ filter }, async ({ filter }) => {
      const id = filters.add(logFeed(filter), filter)
      if (filter.fromBlock !== 'earliest' && typeof filter.fromBlock !== 'bigint') return id
      // As on anvil, the first poll brings the logs from `fromBlock` on.
      const past = await queryLogs(chain, filter).catch((error: unknown) => {
        filters.remove(id)
        throw error
      })
      filters.prepend(id, past)
      return id
    }),
    eth_getFilterChanges: method({ id }, ({ id }) => filters.takeChanges(id)),
    eth_getFilterLogs: method({ id }, ({ id }) => getLogs(filters.logFilter(id))),
    eth_uninstallFilter: method({ id }, ({ id }) => filters.remove(id)),
  }
}

/** Subscriptions, which last until they are ended or their connection closes. */
export function subscriptionMethods({ chain }: RpcContext): RpcMethods {
  const subscriptions = new Map<string, () => void>()
  const kind = v.picklist(kinds, `expected one of ${kinds.join(', ')}`)

  return {
    eth_subscribe: method({ kind, options: v.unknown() }, ({ kind, options }, session) => {
      if (!session)
        throw new RpcError(
          rpcErrorCodes.methodNotFound,
          'This connection cannot carry notifications. Use a WebSocket, or a filter.',
        )
      if (subscriptions.size >= limits.filters)
        throw new LimitError(`The limit is ${limits.filters} subscriptions.`)

      const feed = feedOf(kind, options)
      const id = newId()
      const unsubscribe = chain.committed.subscribe((event) => {
        for (const { value } of feed(event)) session.notify(id, value)
      })
      const end = (): void => {
        unsubscribe()
        subscriptions.delete(id)
        session.closed.removeEventListener('abort', end)
      }
      subscriptions.set(id, end)
      session.closed.addEventListener('abort', end)
      if (session.closed.aborted) end()
      return id
    }),
    eth_unsubscribe: method({ id }, ({ id }) => {
      const end = subscriptions.get(id)
      end?.()
      return end !== undefined
    }),
  }
}

function feedOf(kind: (typeof kinds)[number], options: unknown): Feed {
  if (kind === 'logs') return logFeed(parseParameter('filter', filter, options))
  if (kind === 'newPendingTransactions')
    return transactionFeed(parseParameter('full', full, options))
  parseParameter('options', v.optional(fields({})), options)
  // A chain is never syncing.
  return kind === 'newHeads' ? headerFeed : () => []
}

async function queryLogs(chain: Chain, query: LogFilter): Promise<FeedItem[]> {
  const advice = 'Ask for fewer blocks.'
  const size = new AnswerSize(advice)
  const found: FeedItem[] = []
  for await (const logs of matchingLogs(chain, query)) {
    if (found.length + logs.length > limits.logsPerQuery)
      throw new LimitError(`The query is over the limit of ${limits.logsPerQuery} logs. ${advice}`)
    for (const log of logs)
      found.push({ value: size.add(formatLog(log)), height: log.block.header.number })
  }
  return found
}

async function* matchingLogs(chain: Chain, query: LogFilter): AsyncGenerator<PlacedLog[]> {
  const { blockHash, fromBlock = 'latest', toBlock = 'latest' } = query
  if (blockHash) return yield logsIn(await requireBlock(chain, { blockHash }), query)

  const [from, to] = [heightOf(chain, fromBlock), heightOf(chain, toBlock)]
  if (typeof fromBlock === 'bigint' && typeof toBlock === 'bigint' && from > to)
    throw invalidParameter('filter.fromBlock', 'it is after "toBlock"')
  const top = min(to, chain.head.header.number)
  yield* findLogs(chain.history.archive, query, from, top, chain.engine.pacer())
}
