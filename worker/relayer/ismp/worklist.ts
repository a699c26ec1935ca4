import type { Hash } from 'viem'
import { isModuleChain } from '../../../sdk/clients/chain.ts'
import { isSlotSet } from '../../../sdk/ismp/host.ts'
import { deadlineOf } from '../../../sdk/ismp/packet.ts'
import { planMessage } from '../../../sdk/ismp/relay/plan.ts'
import {
  type End,
  isEnd,
  isHubStep,
  type Plan,
  type Step,
  type Wait,
} from '../../../sdk/ismp/relay/step.ts'
import { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import type { RelayedMessage } from '../../../sdk/ismp/types.ts'
import { versionOf } from '../../../sdk/ismp/version.ts'
import type { ChainEndpoint } from '../chainEndpoint.ts'
import { earliest, type QueueItem } from '../relayer.ts'
import { Intake } from './intake.ts'
import type { Concern } from './news.ts'
import { type Rest, Rests } from './rests.ts'
import type { RelayerOptions } from './settings.ts'
import type { Sent } from './sources.ts'
import type { Stalls } from './stalls.ts'

/** A message, and what can be done for it now. */
export type Task = { message: RelayedMessage; step: Exclude<Step, Wait | End> }

export type Round = {
  view: NetworkView
  /** The relayer's own share of what the messages need. */
  tasks: Task[]
  /** Every open message that the relayer serves, whether or not it can move. */
  queue: Map<Hash, QueueItem>
  hasProgressed: boolean
  /** Leaves a task out of later rounds, until there is news of it or `Policy.reconsider` names it. */
  putOff(task: Task, report: Pick<Rest, 'item' | 'stall'>): Promise<void>
}

/** Where one relayer departs from the rest. */
export type Policy = {
  queryBatchSize?: bigint | undefined
  /** Whether this relayer takes such a step, or leaves it to another. */
  takes(step: Task['step']): boolean
  /** A message that it does not serve stays listed, in case its settings change. */
  serves?(view: NetworkView, message: RelayedMessage): Promise<boolean>
  /** The messages to plan again, although no chain has news of them. */
  reconsider?(view: NetworkView): Promise<Concern[]>
  /** `blockNumber` shows the receipt. It is final in the last call before a message leaves the list. */
  onDelivered?(view: NetworkView, sent: Sent, chainId: number, blockNumber: bigint): Promise<void>
}

const stallingReasons = ['frozen', 'clientExpired', 'prunedState']

/**
 * The messages that a relayer has seen in final blocks and that have not ended in one. Only that list
 * is stored. Where each stands is read from the chains, again whenever that may have changed.
 */
export class Worklist {
  /** The time at which a message can next move, if only time holds it. */
  wakeAt: bigint | undefined
  readonly #options: RelayerOptions
  readonly #intake: Intake
  readonly #rests = new Rests()
  /** News that a failure has kept from ending any rest. */
  readonly #news = new Set<Concern>()
  /** Ends that are not final yet, and the head under which each was last seen. */
  readonly #ends = new Map<Hash, { chainId: number; head: Hash }>()

  private constructor(options: RelayerOptions, intake: Intake) {
    this.#options = options
    this.#intake = intake
  }

  static async open(options: RelayerOptions): Promise<Worklist> {
    return new Worklist(options, await Intake.open(options))
  }

  /** Takes in new messages, drops those that have ended, and plans those that are not at rest. */
  async nextRound(stalls: Stalls, policy: Policy): Promise<Round> {
    const { endpoints, moduleChains, hub } = this.#options
    const view = new NetworkView([...endpoints.map(({ client }) => client), ...moduleChains], hub)
    const { news, heads, hasProgressed } = await this.#intake.scan(stalls, policy.queryBatchSize)
    const round: Round = {
      view,
      tasks: [],
      queue: new Map(),
      hasProgressed,
      putOff: async ({ message, step }, report) => {
        const rest = { ...(await this.#restOf(view, message, step)), ...report }
        this.#rests.begin(message.id, rest, await view.hubChain())
        this.#report(rest, round, stalls)
      },
    }
    for (const concern of [...news, ...((await policy.reconsider?.(view)) ?? [])])
      this.#news.add(concern)
    if (!this.#rests.isEmpty)
      await stalls.guard('The hub', async () => {
        this.#rests.review(this.#news, await view.hubChain(), heads)
        this.#news.clear()
      })
    else this.#news.clear()

    this.wakeAt = undefined
    const finished: Hash[] = []
    for (const entry of this.#intake.entries()) {
      const { id } = entry.message
      const rest = this.#rests.get(id)
      if (rest) {
        this.#report(rest, round, stalls)
        continue
      }
      const review = (): Promise<boolean> => this.#review(entry, round, stalls, policy)
      const isFinished = await stalls.guard(`Message ${id}`, review)
      if (isFinished) finished.push(id)
      if (isFinished === undefined) round.queue.set(id, { id, step: 'stalled' })
    }
    await this.#intake.remove(finished)
    return round
  }

  /** Resolves `true` if this relayer has no more to do for the message, ever. */
  async #review(sent: Sent, round: Round, stalls: Stalls, policy: Policy): Promise<boolean> {
    const { view } = round
    const { message, sentAt } = sent
    const end = this.#ends.get(message.id)
    if (end && end.head === (await view.head(this.#endpoint(end.chainId).client)).hash) return false
    this.#ends.delete(message.id)

    const plan = await planMessage(view, message, sentAt)
    const { step } = plan
    if (isEnd(step)) return this.#conclude(view, sent, step, policy)
    const isServed = await this.#serves(view, message, plan, policy)
    const full = await this.#restOf(view, message, step)
    const rest = isServed ? full : { step, changesAt: full.changesAt }
    this.#report(rest, round, stalls)
    if (isServed && step.type !== 'wait' && policy.takes(step) && this.#canSend(step))
      round.tasks.push({ message, step })
    else this.#rests.begin(message.id, rest, await view.hubChain())
    return false
  }

  async #serves(
    view: NetworkView,
    message: RelayedMessage,
    { isTimeout }: Plan,
    policy: Policy,
  ): Promise<boolean> {
    if (isTimeout && !this.#options.relayTimeouts) return false
    return policy.serves?.(view, message) ?? true
  }

  #canSend(step: Task['step']): boolean {
    return (
      isHubStep(step) || isModuleChain(step.chainId) || !this.#endpoint(step.chainId).isInboundOnly
    )
  }

  async #restOf(view: NetworkView, message: RelayedMessage, step: Step): Promise<Rest> {
    const wait = step.type === 'wait' ? step.waitingFor : undefined
    const periodEnd = wait?.reason === 'challengePeriod' ? wait.until : undefined
    const { now } = await view.hubChain()
    const deadline = deadlineOf(message) > now ? deadlineOf(message) : undefined
    return {
      step,
      item: { id: message.id, step: wait?.reason ?? step.type },
      stall: wait && stallingReasons.includes(wait.reason) ? wait.description : undefined,
      changesAt: earliest([periodEnd, deadline]),
      wakeAt: earliest([periodEnd, this.#options.relayTimeouts ? deadline : undefined]),
    }
  }

  #report({ item, stall, wakeAt }: Rest, { queue }: Round, stalls: Stalls): void {
    if (item?.id) queue.set(item.id, item)
    if (stall) stalls.add(stall)
    if (wakeAt) this.wakeAt = earliest([this.wakeAt, wakeAt])
  }

  /** Until its end is final a message stays listed, so that it is relayed again after a reorg. */
  async #conclude(
    view: NetworkView,
    sent: Sent,
    { type, chainId }: End,
    policy: Policy,
  ): Promise<boolean> {
    if (chainId === undefined || isModuleChain(chainId)) return true
    const { message, sentAt } = sent
    const endpoint = this.#endpoint(chainId)
    const version = versionOf(endpoint.chain)
    const isDelivery = type === 'delivered'
    const slot = isDelivery ? version.receiptSlot(message) : version.sentSlot(message)
    const head = await view.head(endpoint.client)
    const { final } = await view.once(`${chainId}/heights`, () => endpoint.heights())
    // To a node that is behind the dispatch, the message's slot is as empty as after a timeout.
    const hasEndedAt = async (blockNumber: bigint): Promise<boolean> =>
      (isDelivery || blockNumber >= sentAt) &&
      (await isSlotSet(endpoint.client, slot, blockNumber)) === isDelivery
    const isFinal = await hasEndedAt(final)
    if (!isFinal && !(await hasEndedAt(head.number))) return false

    if (isDelivery) await policy.onDelivered?.(view, sent, chainId, isFinal ? final : head.number)
    if (!isFinal) this.#ends.set(message.id, { chainId, head: head.hash })
    return isFinal
  }

  #endpoint(chainId: number): ChainEndpoint {
    const endpoint = this.#options.endpoints.find(({ chain }) => chain.id === chainId)
    if (!endpoint) throw new Error(`Chain ${chainId} is not served.`)
    return endpoint
  }
}
