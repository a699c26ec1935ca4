import type { Hash, LocalAccount, TransactionReceipt } from 'viem'
import { getChainClient } from '../../../sdk/clients/clients.ts'
import { senderOf } from '../../../sdk/ismp/packet.ts'
import { buildCallbackCall, type CallbackTask } from '../../../sdk/ismp/relay/hostSteps.ts'
import { takeHubStep } from '../../../sdk/ismp/relay/hubSteps.ts'
import { isParachain } from '../../../sdk/ismp/relay/moduleChainSteps.ts'
import { receivingChainId } from '../../../sdk/ismp/relay/plan.ts'
import { type HubStep, isCallbackStep } from '../../../sdk/ismp/relay/step.ts'
import { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import type { RelayedMessage } from '../../../sdk/ismp/types.ts'
import { describeStall } from '../describeStall.ts'
import { type Earnings, earliest, type RelayerDetails } from '../relayer.ts'
import { Appraiser } from './appraiser.ts'
import { type NonEmpty, sendBatches } from './batches.ts'
import { Claims } from './claims.ts'
import { sumEarnings } from './earnings.ts'
import { Latency } from './latency.ts'
import { isHandleTask, relayToModuleChains } from './moduleChainWork.ts'
import type { Concern } from './news.ts'
import { type RelayerOptions, type RelayerSettings, serves } from './settings.ts'
import { Simulator } from './simulator.ts'
import { Stalls } from './stalls.ts'
import { Withdrawals } from './withdrawals.ts'
import type { Policy, Round, Task } from './worklist.ts'
import { openRelayerParts, type RelayerParts, WorklistRelayer } from './worklistRelayer.ts'

/** `gas` is what its callback needs to succeed, if it has one. */
type ChosenTask = Task & { gas: bigint }
type HubTask = ChosenTask & { step: HubStep }
type SimulatedTask = ChosenTask & CallbackTask

/** Called before each transaction on a chain. */
type EnsureCoin = (chainId: number) => Promise<void>

const isHubTask = (task: Task): task is HubTask =>
  task.step.type === 'submit' || task.step.type === 'timeOutOnHub'
const isCallbackTask = <task extends Task>(task: task): task is task & CallbackTask =>
  isCallbackStep(task.step)

/** A parachain needs no consensus relayer, and a renewal cannot wait for one. */
function takes(step: Task['step']): boolean {
  if (step.type === 'follow') return isParachain(step.chainId)
  if (step.type === 'updateHub') return !!step.isRenewal
  return step.type !== 'updateHost' && step.type !== 'proveAncestry'
}

/**
 * Carries messages to the hub and on to their receivers, once consensus updates allow it, and collects
 * their fees. In a step it plans, simulates, prices, batches and sends.
 */
export class MessageRelayer extends WorklistRelayer {
  settings: RelayerSettings
  readonly latency = new Latency()
  readonly #simulator = new Simulator(this.options)
  readonly #appraiser = new Appraiser()
  readonly #claims: Claims
  readonly #withdrawals: Withdrawals
  readonly #ensureCoin: EnsureCoin
  /** Those under which it last planned. */
  #plannedWith: RelayerSettings | undefined

  private constructor(
    parts: RelayerParts,
    claims: Claims,
    settings: RelayerSettings,
    ensureCoin: EnsureCoin,
  ) {
    super(parts)
    this.settings = settings
    this.#claims = claims
    this.#withdrawals = new Withdrawals(parts.options)
    this.#ensureCoin = ensureCoin
  }

  static async open(
    options: RelayerOptions,
    settings: RelayerSettings,
    ensureCoin: EnsureCoin,
  ): Promise<MessageRelayer> {
    const parts = await openRelayerParts(options)
    return new MessageRelayer(parts, await Claims.open(options), settings, ensureCoin)
  }

  override wakeAt(): bigint | undefined {
    const claimAt = this.settings.accumulateFees ? this.#claims.wakeAt : undefined
    const { nextRetry } = this.#simulator.obstacles
    const { nextDue } = this.latency
    return earliest([super.wakeAt(), nextDue, nextRetry, claimAt, this.#withdrawals.wakeAt])
  }

  override async details(): Promise<RelayerDetails> {
    const { address, queue } = await super.details()
    const claims = this.#claims.list().map(({ message }) => ({ id: message.id, step: 'claim' }))
    const { settings } = this
    return { address, settings, queue: [...queue, ...claims], earnings: await this.earnings() }
  }

  earnings(): Promise<Earnings[]> {
    return sumEarnings(() => this.#view(), this.#claims, this.#withdrawals)
  }

  /** Proves to the hub every delivery that needs no more waiting. Call it between steps. */
  async accumulate(): Promise<Earnings[]> {
    let { view } = await this.plan(new Stalls())
    for (;;) {
      const stalls = new Stalls()
      if (!(await this.#claims.advance(view, stalls))) return this.#conclude(stalls)
      view = this.#view()
    }
  }

  /** Asks for all that has accumulated, whatever the schedule. Call it between steps. */
  async withdraw(): Promise<Earnings[]> {
    const stalls = new Stalls()
    const now = { withdrawalFrequency: 0, minimumWithdrawalAmount: 0 }
    await this.#withdrawals.request(this.#view(), now, stalls)
    return this.#conclude(stalls)
  }

  protected policy(stalls: Stalls): Policy {
    const { queryBatchSize } = this.settings
    return {
      queryBatchSize: queryBatchSize === undefined ? undefined : BigInt(queryBatchSize),
      takes,
      serves: (view, message) => this.#serves(view, message),
      reconsider: (view) => this.#reconsider(view, stalls),
      onDelivered: (...delivery) => this.#claims.note(...delivery),
    }
  }

  protected async act(round: Round, stalls: Stalls): Promise<boolean> {
    const { view } = round
    const due = await this.#choose(round, stalls)
    const isOpen = (id: Hash): boolean => round.queue.has(id)
    this.#simulator.obstacles.keepOnly(isOpen)
    this.#appraiser.keepOnly(isOpen)
    const results = [
      this.#simulator.obstacles.hasFreed,
      await this.#renew(view, round.tasks, stalls),
      await sendBatches(due.filter(isHubTask), stalls, (batch) => this.#submit(round, batch)),
      await sendBatches(due.filter(isCallbackTask), stalls, (batch) => this.#deliver(view, batch)),
      await relayToModuleChains(view, due, (chainId) => this.#fundedAccount(chainId), stalls),
      // Before the claims, whose changes to the balances this view would not show.
      await this.#withdrawals.request(view, this.settings, stalls),
      this.settings.accumulateFees && (await this.#claims.advance(view, stalls)),
    ]
    return results.includes(true)
  }

  /** What the hub sends pays no fee, so a relayer with a margin takes only its own withdrawals. */
  async #serves(view: NetworkView, message: RelayedMessage): Promise<boolean> {
    const isWanted = serves(this.settings, senderOf(message), receivingChainId(message))
    if (message.sourceChainId !== undefined) return isWanted
    return (isWanted && this.settings.margin === 0) || this.#withdrawals.isOurs(view, message.id)
  }

  async #reconsider(view: NetworkView, stalls: Stalls): Promise<Concern[]> {
    const hasNewTerms = this.#plannedWith !== this.settings
    this.#plannedWith = this.settings
    return [
      ...(hasNewTerms ? (['all'] as const) : []),
      ...(await this.#simulator.obstacles.review(view, stalls)),
      ...(await this.#appraiser.review(view, stalls)),
    ]
  }

  /** The tasks that would succeed, that pay enough, and that have waited out its latency. */
  async #choose(round: Round, stalls: Stalls): Promise<ChosenTask[]> {
    const worthwhile: ChosenTask[] = []
    for (const task of round.tasks) {
      const { message, step } = task
      if (step.type === 'updateHub' || (isCallbackStep(step) && this.sender.isBusy(step.chainId)))
        continue
      const chosen = await stalls.guard(`Message ${message.id}`, () => this.#weigh(round, task))
      if (chosen) worthwhile.push(chosen)
    }
    const now = worthwhile.length > 0 ? (await round.view.hubChain()).now : 0n
    return this.latency.pass(worthwhile, now, this.settings.latency)
  }

  /** Puts the task off, unless it would succeed and pays enough. */
  async #weigh({ view, putOff }: Round, task: Task): Promise<ChosenTask | undefined> {
    const { id } = task.message
    const hasCallback = isCallbackTask(task) || isHandleTask(task)
    const gas = hasCallback ? await this.#simulator.simulate(view, task) : 0n
    if (typeof gas === 'string')
      return void (await putOff(task, { stall: `Message ${id}: ${gas}` }))
    const shortfall = await this.#appraiser.shortfall(view, { ...task, gas }, this.settings.margin)
    if (shortfall === 0n) return { ...task, gas }
    if (isCallbackTask(task)) await this.#simulator.watch(view, task, gas)
    await putOff(task, { item: { id, step: 'unprofitable', shortfall } })
    return undefined
  }

  /** The consensus relayer has done its part for these, and does not learn that a node has pruned it. */
  async #renew(view: NetworkView, tasks: readonly Task[], stalls: Stalls): Promise<boolean> {
    const renewals = tasks.flatMap(({ step }) => (step.type === 'updateHub' ? step : []))
    let hasUpdated = false
    for (const step of new Map(renewals.map((one) => [one.chainId, one])).values()) {
      const { name } = getChainClient(view.clients, step.chainId).chain
      const { address } = this.options.account()
      if (await stalls.guard(name, () => takeHubStep(view, step, [], address))) hasUpdated = true
    }
    return hasUpdated
  }

  async #fundedAccount(chainId: number): Promise<LocalAccount> {
    await this.#ensureCoin(chainId)
    return this.options.account(chainId)
  }

  #view(): NetworkView {
    const { endpoints, hub } = this.options
    return new NetworkView(
      endpoints.map(({ client }) => client),
      hub,
    )
  }

  #conclude(stalls: Stalls): Promise<Earnings[]> {
    if (stalls.list().length > 0) throw new Error(stalls.list().join('\n'))
    return this.earnings()
  }

  async #submit({ view, putOff }: Round, batch: NonEmpty<HubTask>): Promise<void> {
    const [first] = batch
    const messages = batch.map(({ message }) => message)
    try {
      await takeHubStep(view, first.step, messages, this.options.account().address)
    } catch (error) {
      // Only a grant changes that, and the hub announces one.
      const stall = describeStall(error)
      if (batch.length === 1 && stall.startsWith('InsufficientBandwidth'))
        await putOff(first, { stall: `Message ${first.message.id}: ${stall}` })
      throw error
    }
  }

  async #deliver(view: NetworkView, batch: NonEmpty<SimulatedTask>): Promise<void> {
    const callbackGas = batch.reduce((sum, { gas }) => sum + gas, 0n)
    const moment = await view.hubChain()
    // A successful receipt is not a delivery: the host logs each message that it has handled.
    const noteFailures = ({ logs, blockNumber }: TransactionReceipt): void => {
      for (const { message } of batch)
        if (!logs.some(({ topics }) => topics[1] === message.id))
          this.#simulator.noteFailure(message.id, blockNumber, moment)
    }
    await this.#ensureCoin(batch[0].step.chainId)
    await this.sender.send(await buildCallbackCall(view, batch), callbackGas, noteFailures)
  }
}
