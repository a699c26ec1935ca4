import type { LocalAccount, TransactionReceipt } from 'viem'
import { senderOf } from '../../../sdk/ismp/packet.ts'
import { buildCallbackCall, type CallbackTask } from '../../../sdk/ismp/relay/hostSteps.ts'
import { buildHubMessage } from '../../../sdk/ismp/relay/hubSteps.ts'
import { receivingChainId } from '../../../sdk/ismp/relay/plan.ts'
import { type HubStep, isCallbackStep } from '../../../sdk/ismp/relay/step.ts'
import { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import type { RelayedMessage } from '../../../sdk/ismp/types.ts'
import { type Earnings, earliest, type RelayerDetails } from '../relayer.ts'
import { Appraiser } from './appraiser.ts'
import { type NonEmpty, sendBatches } from './batches.ts'
import { Claims } from './claims.ts'
import { sumEarnings } from './earnings.ts'
import { Latency } from './latency.ts'
import { relayToModuleChains } from './moduleChainWork.ts'
import { type RelayerOptions, type RelayerSettings, serves } from './settings.ts'
import { Simulator } from './simulator.ts'
import { Stalls } from './stalls.ts'
import { Withdrawals } from './withdrawals.ts'
import type { Round, Task } from './worklist.ts'
import { openRelayerParts, type RelayerParts, WorklistRelayer } from './worklistRelayer.ts'

/** `gas` is what its callback needs to succeed, if it has one. */
type ChosenTask = Task & { gas: bigint }
type HubTask = ChosenTask & { step: HubStep }
type SimulatedTask = ChosenTask & CallbackTask

/** Called before each transaction on a chain. */
type EnsureCoin = (chainId: number) => Promise<void>

const isHubTask = (task: Task): task is HubTask =>
  task.step.type === 'submit' || task.step.type === 'timeOutOnHub'
const isCallbackTask = (task: Task): task is SimulatedTask => isCallbackStep(task.step)

/**
 * Carries messages to the hub and on to their receivers, once consensus updates allow it, and collects
 * their fees. In a step it plans, simulates, prices, batches and sends.
 */
export class MessageRelayer extends WorklistRelayer {
  settings: RelayerSettings
  readonly latency = new Latency()
  readonly #simulator = new Simulator()
  readonly #appraiser = new Appraiser()
  readonly #claims: Claims
  readonly #withdrawals: Withdrawals
  readonly #ensureCoin: EnsureCoin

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
    return earliest([super.wakeAt(), this.latency.nextDue, claimAt, this.#withdrawals.wakeAt])
  }

  override async details(): Promise<RelayerDetails> {
    const { address, queue } = await super.details()
    const claims = this.#claims.list().map(({ message }) => ({ id: message.id, step: 'claim' }))
    const { settings } = this
    return { address, settings, queue: [...queue, ...claims], earnings: await this.earnings() }
  }

  earnings(): Promise<Earnings[]> {
    return sumEarnings(this.#view(), this.#claims, this.#withdrawals)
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

  protected override plan(stalls: Stalls): Promise<Round> {
    const { queryBatchSize } = this.settings
    return super.plan(stalls, {
      queryBatchSize: queryBatchSize === undefined ? undefined : BigInt(queryBatchSize),
      serves: (view, message) => this.#serves(view, message),
      onDelivered: (view, sent, chainId) => this.#claims.note(view, sent, chainId),
    })
  }

  protected async act(round: Round, stalls: Stalls): Promise<boolean> {
    const { view } = round
    const due = await this.#choose(round, stalls)
    const results = [
      await sendBatches(due.filter(isHubTask), stalls, (batch) => this.#submit(view, batch)),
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

  /** The tasks that would succeed, that pay enough, and that have waited out its latency. */
  async #choose({ view, tasks, queue }: Round, stalls: Stalls): Promise<ChosenTask[]> {
    const worthwhile: ChosenTask[] = []
    for (const { message, step } of tasks) {
      const { id } = message
      const hasCallback = isCallbackStep(step)
      if (step.type === 'handle' || step.type === 'follow')
        worthwhile.push({ message, step, gas: 0n })
      if (hasCallback ? this.sender.isBusy(step.chainId) : !isHubTask({ message, step })) continue
      await stalls.guard(`Message ${id}`, async () => {
        const gas = hasCallback
          ? await this.#simulator.simulate(
              view,
              { message, step },
              this.options.account(step.chainId).address,
            )
          : 0n
        const task = { message, step, gas }
        const shortfall = await this.#appraiser.shortfall(view, task, this.settings.margin)
        if (shortfall === 0n) worthwhile.push(task)
        else queue.set(id, { id, step: 'unprofitable', shortfall })
      })
    }
    const now = worthwhile.length > 0 ? (await view.hubChain()).now : 0n
    return this.latency.pass(worthwhile, now, this.settings.latency)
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

  async #submit(view: NetworkView, batch: NonEmpty<HubTask>): Promise<void> {
    const messages = batch.map(({ message }) => message)
    const hubMessage = await buildHubMessage(
      view,
      batch[0].step,
      messages,
      this.options.account().address,
    )
    await view.hub('ismp_handleUnsigned', hubMessage ? [hubMessage] : [])
  }

  async #deliver(view: NetworkView, batch: NonEmpty<SimulatedTask>): Promise<void> {
    const callbackGas = batch.reduce((sum, { gas }) => sum + gas, 0n)
    // A successful receipt is not a delivery: the host logs each message that it has handled.
    const noteFailures = ({ logs, blockNumber }: TransactionReceipt): void => {
      for (const { message } of batch)
        if (!logs.some(({ topics }) => topics[1] === message.id))
          this.#simulator.noteFailure(message.id, blockNumber)
    }
    await this.#ensureCoin(batch[0].step.chainId)
    await this.sender.send(await buildCallbackCall(view, batch), callbackGas, noteFailures)
  }
}
