import type { Hex } from 'viem'
import { AnswerSize } from '../chain/answerSize.ts'
import { toBigInt, toQuantity } from '../chain/bytes.ts'
import type { Chain } from '../chain/chain.ts'
import { LimitError } from '../chain/errors.ts'
import { limits } from '../chain/limits.ts'
import { RpcError, rpcErrorCodes } from './errors.ts'
import type { Feed, FeedItem } from './feeds.ts'
import type { LogFilter } from './schemas.ts'

type Filter = {
  feed: Feed
  logFilter: LogFilter | undefined
  /** `undefined` once more has piled up than one answer may hold. */
  unread: FeedItem[] | undefined
  lastUsed: number
}

/** Random, so that an id from before a restart does not name another client's filter. */
export function newId(): Hex {
  return toQuantity(toBigInt(crypto.getRandomValues(new Uint8Array(16))))
}

/** Filters that clients poll. One that is left alone is freed at a later change, with no timer. */
export class Filters {
  readonly #filters = new Map<string, Filter>()

  constructor(chain: Chain) {
    chain.committed.subscribe((event) => {
      this.#freeIdle()
      let room: number = limits.unreadChanges
      for (const filter of this.#filters.values()) {
        filter.unread &&= withinLimit(filter.unread, filter.feed(event), room)
        room -= filter.unread?.length ?? 0
      }
    })
    chain.reloaded.subscribe(() => {
      const top = chain.head.header.number
      for (const filter of this.#filters.values())
        filter.unread = filter.unread?.filter(({ height = 0n }) => height <= top)
    })
  }

  add(feed: Feed, logFilter?: LogFilter): Hex {
    this.#freeIdle()
    if (this.#filters.size >= limits.filters)
      throw new LimitError(`The limit is ${limits.filters} filters. Uninstall some.`)
    const id = newId()
    this.#filters.set(id, { feed, logFilter, unread: [], lastUsed: Date.now() })
    return id
  }

  /** Puts `items` before whatever the filter has gathered since it was added. */
  prepend(id: string, items: FeedItem[]): void {
    const filter = this.#use(id)
    filter.unread &&= withinLimit(items, filter.unread)
  }

  remove(id: string): boolean {
    return this.#filters.delete(id)
  }

  logFilter(id: string): LogFilter {
    const { logFilter } = this.#use(id)
    if (!logFilter) throw new RpcError(rpcErrorCodes.invalidInput, 'That filter is not for logs.')
    return logFilter
  }

  takeChanges(id: string): unknown[] {
    const filter = this.#use(id)
    const { unread } = filter
    filter.unread = []
    const size = new AnswerSize('The filter lost changes: poll it more often.')
    if (unread) return unread.map(({ value }) => size.add(value))
    throw new LimitError(
      `The filter lost changes: it holds at most ${limits.logsPerQuery}, and all filters ${limits.unreadChanges}.`,
    )
  }

  #use(id: string): Filter {
    const filter = this.#filters.get(id)
    if (!filter) throw new RpcError(rpcErrorCodes.invalidInput, 'filter not found')
    filter.lastUsed = Date.now()
    return filter
  }

  #freeIdle(): void {
    const cutoff = Date.now() - limits.filterIdleSeconds * 1000
    for (const [id, { lastUsed }] of this.#filters) if (lastUsed < cutoff) this.#filters.delete(id)
  }
}

function withinLimit(
  items: FeedItem[],
  more: readonly FeedItem[],
  room = Infinity,
): FeedItem[] | undefined {
  for (const item of more) items.push(item)
  return items.length > Math.min(limits.logsPerQuery, room) ? undefined : items
}
