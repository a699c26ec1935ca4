import * as v from 'valibot'
import type { Hash } from 'viem'
import { deadlineOf } from '../../../sdk/ismp/packet.ts'
import { encodeRecord, readRecord, scanRecords, writeRecord } from '../../store/records.ts'
import type { Batch, Store } from '../../store/store.ts'
import { Cursor } from './cursor.ts'
import { type Concern, NewsReader } from './news.ts'
import { sentRecord } from './records.ts'
import type { RelayerOptions } from './settings.ts'
import {
  hostSource,
  hubSource,
  type MessageSource,
  moduleChainSource,
  type Sent,
} from './sources.ts'
import type { Stalls } from './stalls.ts'

type Reader = { source: MessageSource; cursor: Cursor; news: NewsReader }
/** The blocks of a chain that are still to be read a second time. */
type Backlog = { source: MessageSource; next: bigint; end: bigint }

export type Scan = {
  news: Set<Concern>
  /** By the id of each source that answered. */
  heads: Map<MessageSource['id'], bigint>
  /** It mined blocks to make a new message final, or has more to read. */
  hasProgressed: boolean
}

const entryKey = (id: Hash): string => `message/${id}`
/**
 * Set in a store whose list has lost no message. A store without it may come from the first release,
 * which dropped expired messages while it relayed no timeouts.
 */
const wholeKey = 'keepsExpired'

/** The stored list of the messages that a relayer has seen in final blocks, and its reading of the chains. */
export class Intake {
  readonly #store: Store
  readonly #readers: readonly Reader[]
  readonly #entries: Map<Hash, Sent>
  #backlogs: Backlog[] = []
  /** The store is new, and gets `wholeKey` with its first message. */
  #isNew = false

  private constructor(store: Store, readers: Reader[], entries: Sent[]) {
    this.#store = store
    this.#readers = readers
    this.#entries = new Map(entries.map((entry) => [entry.message.id, entry]))
  }

  static async open(options: RelayerOptions): Promise<Intake> {
    const { store } = options
    const sources = [
      ...options.endpoints.map(hostSource),
      hubSource(options.hub),
      ...options.moduleChains.map(moduleChainSource),
    ]
    const readers = await Promise.all(
      sources.map(async (source) => ({
        source,
        cursor: await Cursor.open(store, source.id, source.firstBlock),
        news: new NewsReader(),
      })),
    )
    const entries = await scanRecords(store, 'message/', sentRecord)
    entries.sort((a, b) =>
      Number(a.sentAt - b.sentAt || a.message.request.nonce - b.message.request.nonce),
    )
    const intake = new Intake(store, readers, entries)
    if (await readRecord(store, wholeKey, v.literal(true))) return intake
    const backlogs = readers
      .map(({ source, cursor }) => ({ source, next: source.firstBlock ?? 0n, end: cursor.next }))
      .filter(({ next, end }) => next < end)
    intake.#isNew = backlogs.length === 0
    if (options.relayTimeouts) intake.#backlogs = backlogs
    return intake
  }

  entries(): Iterable<Sent> {
    return this.#entries.values()
  }

  /** Takes in new messages. */
  async scan(stalls: Stalls, batchSize?: bigint): Promise<Scan> {
    const scan: Scan = { news: new Set(), heads: new Map(), hasProgressed: false }
    for (const reader of this.#readers)
      await stalls.guard(reader.source.name, () => this.#read(reader, scan, batchSize))
    for (const backlog of this.#backlogs)
      await stalls.guard(backlog.source.name, () => this.#readAgain(backlog, scan, batchSize))
    return scan
  }

  async remove(ids: readonly Hash[]): Promise<void> {
    if (ids.length > 0) await this.#store.write(new Map(ids.map((id) => [entryKey(id), undefined])))
    for (const id of ids) this.#entries.delete(id)
  }

  async #read({ source, cursor, news }: Reader, scan: Scan, batchSize?: bigint): Promise<void> {
    const { sent, happenings, final, head, isPartial } = await source.read(cursor.next, batchSize)
    const found = sent.filter(({ sentAt }) => sentAt <= final)
    const batch = toBatch(found)
    if (this.#isNew && found.length > 0) batch.set(wholeKey, encodeRecord(true))
    await cursor.pass(final, batch)
    if (found.length > 0) this.#isNew = false
    for (const entry of found) this.#entries.set(entry.message.id, entry)

    for (const concern of news.read(happenings, head, final)) scan.news.add(concern)
    scan.heads.set(source.id, head)
    const newest = sent.at(-1)?.sentAt ?? 0n
    if (isPartial || (newest > final && (await source.finalize(newest)))) scan.hasProgressed = true
  }

  /** Lists again all that could have expired. Those that have ended leave when they are planned. */
  async #readAgain(backlog: Backlog, scan: Scan, batchSize?: bigint): Promise<void> {
    const { sent, final, isPartial } = await backlog.source.read(backlog.next, batchSize)
    const found = sent.filter(
      ({ message, sentAt }) => sentAt < backlog.end && deadlineOf(message) !== 0n,
    )
    if (found.length > 0) await this.#store.write(toBatch(found))
    for (const entry of found) this.#entries.set(entry.message.id, entry)
    backlog.next = final + 1n
    if (isPartial) scan.hasProgressed = true

    const left = this.#backlogs.filter(({ next, end }) => next < end)
    if (left.length === 0) await writeRecord(this.#store, wholeKey, true)
    this.#backlogs = left
  }
}

function toBatch(entries: readonly Sent[]): Batch {
  return new Map(entries.map((entry) => [entryKey(entry.message.id), encodeRecord(entry)]))
}
