import type { LocalAccount } from 'viem'
import { findContractAddress } from '../../../sdk/clients/chain.ts'
import { MissingClientError } from '../../../sdk/errors/network.ts'
import { type Store, substore } from '../../store/store.ts'
import type { ChainEndpoint } from '../chainEndpoint.ts'
import { describeStall } from '../describeStall.ts'
import { type JobState, Outbox } from '../outbox.ts'
import type { QueueItem, Relayer, RelayerDetails } from '../relayer.ts'
import { approveStage, backStage, creditStage } from './accountStages.ts'
import { commitStage, createStage, deliverStage, lockStage } from './messageStages.ts'
import { Scanner } from './scanner.ts'
import type { Stage, StageContext } from './stage.ts'
import { type Task, type TaskKind, TaskList, taskKey } from './tasks.ts'
import { WaitingRoom } from './waitingRoom.ts'

export type YarRelayerOptions = {
  /** The `relayer()` of every contract. */
  account: LocalAccount
  /** Every chain that it serves, the YAR chain included. */
  endpoints: readonly ChainEndpoint[]
  store: Store
}

/** A crash came between the end of a task and the removal of its transaction. */
type Leftover = { outbox: Outbox; job: string }

/**
 * Each thing that it owes is a stored task with one journaled transaction. A task gives way to the
 * next only when that transaction is final, so no crash or reorg repeats or loses one.
 */
export class YarRelayer implements Relayer {
  readonly name = 'yar'
  readonly #endpoints: readonly ChainEndpoint[]
  readonly #scanners: readonly Scanner[]
  readonly #leftovers: Set<Leftover>
  readonly #context: StageContext
  readonly #stalls = new Set<string>()
  /** For each chain, the newest block that a task waits to see final. */
  readonly #awaited = new Map<ChainEndpoint, bigint>()

  private constructor(
    endpoints: readonly ChainEndpoint[],
    scanners: Scanner[],
    leftovers: Set<Leftover>,
    context: StageContext,
  ) {
    this.#endpoints = endpoints
    this.#scanners = scanners
    this.#leftovers = leftovers
    this.#context = context
  }

  /** Writes nothing, so that it opens on a full disk. */
  static async open({ account, endpoints, store }: YarRelayerOptions): Promise<YarRelayer> {
    const tasks = await TaskList.open(store)
    const scanners: Scanner[] = []
    const leftovers = new Set<Leftover>()
    const destinations = new Map<bigint, Outbox>()
    const clients = endpoints.map(({ client }) => client)
    let hub: Outbox | undefined
    for (const endpoint of endpoints) {
      const { chain } = endpoint
      const outbox = await Outbox.open(endpoint, account, substore(store, `outbox/${chain.id}`))
      for (const job of outbox.jobs()) if (!tasks.has(job)) leftovers.add({ outbox, job })
      if (findContractAddress(chain, 'yarHub')) hub = outbox
      if (findContractAddress(chain, 'yarResponse')) destinations.set(BigInt(chain.id), outbox)
      if (findContractAddress(chain, 'yarRequest'))
        scanners.push(await Scanner.open(endpoint, tasks, store))
    }
    if (!hub) throw new MissingClientError('the YAR chain')
    const [unpaid, heights] = [new WaitingRoom(), new Map()]
    const context = { clients, hub, destinations, tasks, unpaid, heights }
    return new YarRelayer(endpoints, scanners, leftovers, context)
  }

  stalls(): readonly string[] {
    return [...this.#stalls]
  }

  async details(): Promise<RelayerDetails> {
    const { hub, tasks } = this.#context
    return { address: hub.account.address, queue: tasks.all().map(toQueueItem) }
  }

  async step(): Promise<boolean> {
    this.#stalls.clear()
    this.#awaited.clear()
    const context = this.#context
    await this.#readHeights()
    const results = [
      await this.#each(this.#leftovers, (leftover) => this.#sweep(leftover)),
      await this.#each(this.#scanners, (scanner) => this.#scan(scanner)),
      // Deposits and allowances go before the sends that count on them.
      await this.#run(backStage(context)),
      await this.#run(creditStage(context)),
      await this.#run(approveStage(context)),
      await this.#run(createStage(context)),
      await this.#run(lockStage(context)),
      await this.#run(deliverStage(context)),
      await this.#run(commitStage(context)),
      await this.#each(this.#awaited, ([endpoint, block]) => endpoint.finalize(block)),
    ]
    return results.includes(true)
  }

  async #readHeights(): Promise<void> {
    const { heights, unpaid } = this.#context
    heights.clear()
    await this.#each(this.#endpoints, async (endpoint) => {
      heights.set(endpoint.chain.id, await endpoint.heights())
      return false
    })
    unpaid.rotate([...heights.values()].map(({ head }) => head).join())
  }

  async #sweep(leftover: Leftover): Promise<boolean> {
    await leftover.outbox.forget(leftover.job)
    return this.#leftovers.delete(leftover)
  }

  async #scan(scanner: Scanner): Promise<boolean> {
    const heights = this.#context.heights.get(scanner.endpoint.chain.id)
    return heights !== undefined && scanner.scan(heights)
  }

  #run<kind extends TaskKind>(stage: Stage<kind>): Promise<boolean> {
    return this.#each(this.#context.tasks.list(stage.kind), (task) => this.#advance(stage, task))
  }

  async #advance<kind extends TaskKind>(stage: Stage<kind>, task: Task<kind>): Promise<boolean> {
    const outbox = stage.outbox(task)
    const heights = outbox && this.#context.heights.get(outbox.endpoint.chain.id)
    if (!outbox || !heights) return false

    const key = taskKey(task)
    let state: JobState | undefined = await outbox.check(key)
    let isNew = false
    if (!state) {
      const plan = await stage.plan(task)
      if (plan === 'wait') return false
      if ('skipTo' in plan) return this.#end(stage, task, plan.skipTo)
      isNew = 'send' in plan
      state =
        'send' in plan ? await outbox.send(key, plan.send) : { mined: true, receipt: plan.adopt }
    }
    if (!state.mined) return isNew

    const { blockNumber } = state.receipt
    if (blockNumber > heights.final) {
      if (blockNumber > (this.#awaited.get(outbox.endpoint) ?? 0n))
        this.#awaited.set(outbox.endpoint, blockNumber)
      return isNew
    }
    const next = await stage.next(task, state.receipt)
    if (next) await this.#end(stage, task, next)
    await outbox.forget(key)
    return true
  }

  async #end<kind extends TaskKind>(
    stage: Stage<kind>,
    task: Task<kind>,
    put: Task[],
  ): Promise<true> {
    await this.#context.tasks.update({ put, remove: task })
    if (stage.funds) this.#context.unpaid.release(stage.funds(task))
    return true
  }

  /** A failure stalls its own item, and no other. Resolves `true` if any made progress. */
  async #each<item>(
    items: Iterable<item>,
    work: (item: item) => Promise<boolean>,
  ): Promise<boolean> {
    let hasProgressed = false
    for (const item of items)
      try {
        if (await work(item)) hasProgressed = true
      } catch (error) {
        this.#stalls.add(describeStall(error))
      }
    return hasProgressed
  }
}

function toQueueItem(task: Task): QueueItem {
  const id = 'message' in task ? task.message.id : 'deposit' in task ? task.deposit.id : undefined
  return { id, step: task.kind }
}
