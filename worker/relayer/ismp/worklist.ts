import type { Hash } from 'viem'
import { isModuleChain } from '../../../sdk/clients/chain.ts'
import { isSlotSet } from '../../../sdk/ismp/host.ts'
import { deadlineOf } from '../../../sdk/ismp/packet.ts'
import { planMessage } from '../../../sdk/ismp/relay/plan.ts'
import { type End, isEnd, isHubStep, type Step, type Wait } from '../../../sdk/ismp/relay/step.ts'
import { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import type { IsmpWaitReason } from '../../../sdk/ismp/status.ts'
import type { RelayedMessage } from '../../../sdk/ismp/types.ts'
import { versionOf } from '../../../sdk/ismp/version.ts'
import { encodeRecord, scanRecords } from '../../store/records.ts'
import type { ChainEndpoint } from '../chainEndpoint.ts'
import { earliest, type QueueItem } from '../relayer.ts'
import { Cursor } from './cursor.ts'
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

type Reader = { source: MessageSource; cursor: Cursor }

/** A message, and what can be done for it now. */
export type Task = { message: RelayedMessage; step: Exclude<Step, Wait | End> }

export type Round = {
  view: NetworkView
  tasks: Task[]
  /** Every open message that the relayer serves, whether or not it can move. */
  queue: Map<Hash, QueueItem>
  hasMined: boolean
}

/** Where one relayer departs from the rest. */
export type Policy = {
  queryBatchSize?: bigint | undefined
  /** A message that it does not serve stays listed, in case its settings change. */
  serves?(view: NetworkView, message: RelayedMessage): Promise<boolean>
  /** Called at least once before a delivered message leaves the list. */
  onDelivered?(view: NetworkView, sent: Sent, chainId: number): Promise<void>
}

const entryKey = (id: Hash): string => `message/${id}`

/**
 * The messages that a relayer has seen in final blocks and that have not ended in one. Only that list
 * is stored: where each message stands is read from the chains every time, so nothing can go stale.
 */
export class Worklist {
  /** The time at which a message can next move, if only time holds it. */
  wakeAt: bigint | undefined
  readonly #options: RelayerOptions
  readonly #readers: readonly Reader[]
  readonly #entries: Map<Hash, Sent>
  /** Ends that are not final yet, and the head under which each was last seen. */
  readonly #ends = new Map<Hash, { chainId: number; head: Hash }>()

  private constructor(options: RelayerOptions, readers: Reader[], entries: Sent[]) {
    this.#options = options
    this.#readers = readers
    this.#entries = new Map(entries.map((entry) => [entry.message.id, entry]))
  }

  static async open(options: RelayerOptions): Promise<Worklist> {
    const sources = [
      ...options.endpoints.map(hostSource),
      hubSource(options.hub),
      ...options.moduleChains.map(moduleChainSource),
    ]
    const readers = await Promise.all(
      sources.map(async (source) => ({
        source,
        cursor: await Cursor.open(options.store, source.id, source.firstBlock),
      })),
    )
    const entries = await scanRecords(options.store, 'message/', sentRecord)
    entries.sort((a, b) =>
      Number(a.sentAt - b.sentAt || a.message.request.nonce - b.message.request.nonce),
    )
    return new Worklist(options, readers, entries)
  }

  /** Takes in new messages, drops those that have ended, and plans the rest. */
  async nextRound(stalls: Stalls, policy: Policy): Promise<Round> {
    const { endpoints, moduleChains, hub, store } = this.#options
    const view = new NetworkView([...endpoints.map(({ client }) => client), ...moduleChains], hub)
    const round: Round = { view, tasks: [], queue: new Map(), hasMined: false }
    for (const reader of this.#readers)
      if (await stalls.guard(reader.source.name, () => this.#scan(reader, policy)))
        round.hasMined = true

    this.wakeAt = undefined
    const finished: Hash[] = []
    for (const [id, entry] of this.#entries) {
      const review = (): Promise<boolean> => this.#review(entry, round, stalls, policy)
      const isFinished = await stalls.guard(`Message ${id}`, review)
      if (isFinished) finished.push(id)
      if (isFinished === undefined) round.queue.set(id, { id, step: 'stalled' })
    }

    if (finished.length > 0)
      await store.write(new Map(finished.map((id) => [entryKey(id), undefined])))
    for (const id of finished) {
      this.#entries.delete(id)
      this.#ends.delete(id)
    }
    return round
  }

  /** Resolves `true` if it mined blocks to make a new message final. */
  async #scan({ source, cursor }: Reader, policy: Policy): Promise<boolean> {
    const { sent, final } = await source.read(cursor.next, policy.queryBatchSize)
    const found = sent.filter(({ sentAt }) => sentAt <= final)
    await cursor.pass(
      final,
      new Map(found.map((entry) => [entryKey(entry.message.id), encodeRecord(entry)])),
    )
    for (const entry of found) this.#entries.set(entry.message.id, entry)

    const newest = sent.at(-1)
    return !!newest && newest.sentAt > final && source.finalize(newest.sentAt)
  }

  /** Resolves `true` if this relayer has no more to do for the message, ever. */
  async #review(
    { message, sentAt }: Sent,
    { view, tasks, queue }: Round,
    stalls: Stalls,
    policy: Policy,
  ): Promise<boolean> {
    const end = this.#ends.get(message.id)
    if (end && end.head === (await view.headHash(this.#endpoint(end.chainId).client))) return false
    this.#ends.delete(message.id)

    const { step, isTimeout } = await planMessage(view, message, sentAt)
    if (step.type === 'delivered' && step.chainId !== undefined)
      await policy.onDelivered?.(view, { message, sentAt }, step.chainId)
    if (isEnd(step)) return this.#isFinal(view, message, step)
    if (isTimeout && !this.#options.relayTimeouts) return true
    if (policy.serves && !(await policy.serves(view, message))) return false
    const { id } = message
    queue.set(id, { id, step: step.type === 'wait' ? step.waitingFor.reason : step.type })
    if (step.type === 'wait') this.#noteWait(step.waitingFor, stalls)
    else if (isHubStep(step) || !this.#isInboundOnly(step.chainId)) tasks.push({ message, step })

    const deadline = deadlineOf(message)
    if (this.#options.relayTimeouts && deadline > (await view.hubChain()).now)
      this.#wakeBy(deadline)
    return false
  }

  #isInboundOnly(chainId: number): boolean {
    return !isModuleChain(chainId) && this.#endpoint(chainId).isInboundOnly
  }

  /** Until its end is final a message stays listed, so that it is relayed again after a reorg. */
  async #isFinal(
    view: NetworkView,
    message: RelayedMessage,
    { type, chainId }: End,
  ): Promise<boolean> {
    if (chainId === undefined || isModuleChain(chainId)) return true
    const endpoint = this.#endpoint(chainId)
    const version = versionOf(endpoint.chain)
    const slot = type === 'delivered' ? version.receiptSlot(message) : version.sentSlot(message)
    const head = await view.headHash(endpoint.client)
    const { final } = await view.once(`${chainId}/heights`, () => endpoint.heights())
    const hasEnded = async (blockNumber?: bigint): Promise<boolean> =>
      (await isSlotSet(endpoint.client, slot, blockNumber)) === (type === 'delivered')
    if (await hasEnded(final)) return true
    // Read after the head, so that a reorg in between cannot hide behind it.
    if (await hasEnded()) this.#ends.set(message.id, { chainId, head })
    return false
  }

  #endpoint(chainId: number): ChainEndpoint {
    const endpoint = this.#options.endpoints.find(({ chain }) => chain.id === chainId)
    if (!endpoint) throw new Error(`Chain ${chainId} is not served.`)
    return endpoint
  }

  #noteWait(waitingFor: IsmpWaitReason, stalls: Stalls): void {
    if (waitingFor.reason === 'challengePeriod') this.#wakeBy(waitingFor.until)
    if (waitingFor.reason === 'frozen' || waitingFor.reason === 'clientExpired')
      stalls.add(waitingFor.description)
  }

  #wakeBy(time: bigint): void {
    this.wakeAt = earliest([this.wakeAt, time])
  }
}
