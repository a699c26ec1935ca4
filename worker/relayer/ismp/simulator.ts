import type { Hash } from 'viem'
import { getChainClient } from '../../../sdk/clients/clients.ts'
import { costlyGas, failureLife, takeFootprint } from '../../../sdk/ismp/relay/footprint.ts'
import { type CallbackTask, simulateCallback } from '../../../sdk/ismp/relay/hostSteps.ts'
import { type HandleTask, simulateHandling } from '../../../sdk/ismp/relay/moduleChainSteps.ts'
import type { Moment, NetworkView } from '../../../sdk/ismp/relay/view.ts'
import type { IsmpWaitReason } from '../../../sdk/ismp/status.ts'
import { min } from '../../../sdk/utils/bigints.ts'
import { boundedCache } from '../../utils/boundedCache.ts'
import { headOf, type Obstacle, Obstacles } from './obstacles.ts'
import type { AgentOptions } from './settings.ts'

/** The last of `count` failures in a block, of a callback that had passed in simulation. */
type MinedFailure = { count: number; blockNumber: bigint; moment: Moment; isPutOff?: boolean }

const max = 10_000
/** In seconds. A callback may depend on the time, so its gas is trusted for no longer. */
const resultLife = 10n
/** After so many, a change in what it read brings no early try: our own transactions may cause those. */
const mostEagerTries = 8

const isOnHost = (task: CallbackTask | HandleTask): task is CallbackTask =>
  task.step.type !== 'handle'

/** Decides whether a callback is worth a transaction, and remembers those that were not. */
export class Simulator {
  readonly obstacles = new Obstacles()
  readonly #options: AgentOptions
  /** The gas of each callback that passed, with the state of the chain in which it holds. */
  readonly #passes = boundedCache<Hash, { situation: string; gas: bigint }>(max)
  readonly #failures = boundedCache<Hash, MinedFailure>(max)
  /** When each callback was first put off. */
  readonly #firstObserved = boundedCache<Hash, bigint>(max)

  constructor(options: AgentOptions) {
    this.#options = options
  }

  /** Resolves with the callback's gas, or with why it is not worth sending. */
  async simulate(view: NetworkView, task: CallbackTask | HandleTask): Promise<bigint | string> {
    await this.#backOff(view, task)
    const known = this.obstacles.find(task)
    const last = known?.result
    if (known && !known.isDue) {
      if (typeof last === 'object') return last.description
      if (last !== undefined && known.footprint) return last
    }

    const { hash, number } = await headOf(view, task.step.chainId)
    const failed = typeof last === 'object' && last.reason ? last : undefined
    const result = await this.#run(view, task, hash, failed)
    if (typeof result === 'bigint') {
      if (typeof last !== 'bigint' || result < last) this.obstacles.noteRelief(task)
      return result
    }
    const isSame = known && failed?.description === result.description
    await this.obstacles.add(
      view,
      task,
      isSame ? known : await this.#observe(view, task, number, result),
    )
    return result.description
  }

  /** Has a callback that passes with `gas` looked at again when it may have become cheaper. */
  async watch(view: NetworkView, task: CallbackTask, gas: bigint): Promise<void> {
    const { number } = await headOf(view, task.step.chainId)
    const known = this.obstacles.find(task)
    const obstacle = known?.result === gas ? known : await this.#observe(view, task, number, gas)
    await this.obstacles.add(view, task, obstacle)
  }

  noteFailure(id: Hash, blockNumber: bigint, moment: Moment): void {
    this.#failures.set(id, { count: (this.#failures.get(id)?.count ?? 0) + 1, blockNumber, moment })
  }

  async #run(
    view: NetworkView,
    task: CallbackTask | HandleTask,
    head: string,
    last?: IsmpWaitReason,
  ): Promise<bigint | IsmpWaitReason> {
    if (!isOnHost(task)) return (await simulateHandling(view, task)) ?? 0n
    const { message, step } = task
    const situation = `${step.type}/${head}/${(await view.hubChain()).now / resultLife}`
    const known = this.#passes.get(message.id)
    if (known?.situation === situation) return known.gas
    const result = await simulateCallback(
      view,
      task,
      this.#options.account(step.chainId).address,
      last,
    )
    if (typeof result === 'bigint') this.#passes.set(message.id, { situation, gas: result })
    return result
  }

  async #observe(
    view: NetworkView,
    task: CallbackTask | HandleTask,
    blockNumber: bigint,
    result: Obstacle['result'],
  ): Promise<Obstacle> {
    const moment = await view.hubChain()
    // What a cheap callback that passes reads, such as a counter, changes often and to no effect.
    if (!isOnHost(task) || (typeof result === 'bigint' && result <= costlyGas))
      return { result, moment, until: moment.now + failureLife, isCostly: false }
    const relayer = this.#options.account(task.step.chainId).address
    const failure = typeof result === 'object' && result.reason ? result : undefined
    const footprint = await takeFootprint(view, task, relayer, blockNumber, failure).catch(
      () => undefined,
    )
    // Without a footprint only another try shows a change, and a node that lags may have run it on old state.
    const since = this.#firstObserved.get(task.message.id) ?? moment.now
    this.#firstObserved.set(task.message.id, since)
    const isSure = footprint && (this.#options.hasOwnNodes || !footprint.isCostly)
    const until =
      moment.now + (isSure ? failureLife : min(moment.now - since + resultLife, failureLife))
    return {
      result,
      moment,
      footprint,
      until,
      isCostly: typeof result === 'bigint' || !!footprint?.isCostly,
    }
  }

  /**
   * A first failure in a block may be the fault of a neighbour in the batch. After that each one doubles
   * the blocks and the seconds to wait, so that an idle chain stays idle.
   */
  async #backOff(view: NetworkView, task: CallbackTask | HandleTask): Promise<void> {
    const failure = this.#failures.get(task.message.id)
    if (!failure || failure.count === 1 || failure.isPutOff) return
    const { count, blockNumber, moment } = failure
    const wait = 2n ** BigInt(count)
    const [untilBlock, until] = [blockNumber + wait, moment.now + wait * resultLife]
    const { name } = getChainClient(view.clients, task.step.chainId).chain
    const description = `Its callback passes in simulation, but failed on ${name}. The next try is at block ${untilBlock} or at Unix time ${until}.`
    const result = { description }
    const { footprint } =
      count < mostEagerTries ? await this.#observe(view, task, blockNumber, result) : {}
    // The transaction took another path than the simulation, and may have read other slots of the app.
    for (const app of footprint?.accounts.slice(0, 1) ?? []) app.slots = undefined
    await this.obstacles.add(view, task, {
      result,
      moment,
      footprint,
      until,
      untilBlock,
      isCostly: true,
    })
    failure.isPutOff = true
  }
}
