import type { Hash, Hex } from 'viem'
import { isModuleChain } from '../../../sdk/clients/chain.ts'
import { getChainClient } from '../../../sdk/clients/clients.ts'
import { toRuntimeCall } from '../../../sdk/ismp/hubClient.ts'
import { receiverOf, senderOf } from '../../../sdk/ismp/packet.ts'
import { type Footprint, hasChanged } from '../../../sdk/ismp/relay/footprint.ts'
import { hasJumped, type Moment, type NetworkView } from '../../../sdk/ismp/relay/view.ts'
import type { IsmpWaitReason } from '../../../sdk/ismp/status.ts'
import { earliest } from '../relayer.ts'
import type { Stalls } from './stalls.ts'
import type { Task } from './worklist.ts'

export type Failure = IsmpWaitReason | { reason?: undefined; description: string }

/** Why a task is not worth sending, and what would make it worth another look. */
export type Obstacle = {
  /** The callback's gas if only the fee is too low, or else why it is not sent. */
  result: bigint | Failure
  /** When it was met. A jump of the clock lifts it. */
  moment: Moment
  /** A change in what the callback read lifts it. On a chain with modules, any block does. */
  footprint?: Footprint | undefined
  until: bigint
  untilBlock?: bigint | undefined
  /** Another look would cost much time, or a transaction. */
  isCostly: boolean
}

type Entry = Obstacle & { id: Hash; type: string; app: Hex; isDue: boolean }
type Head = { hash: string; number: bigint }
/** `entries` are in the order in which they were last tried. */
type ChainObstacles = { entries: Map<Hash, Entry>; seen: Head & { now: bigint } }

/** In seconds. A timer for each later try would keep a finished script from ever exiting. */
const longestAlarm = 180n

/** The contract or module whose callback a task ends in. */
function appOf({ message, step }: Task): Hex {
  const isTimeout = step.type === 'timeOut' || (step.type === 'handle' && !step.leaf)
  return isTimeout ? senderOf(message) : receiverOf(message)
}

/** Read before anything is simulated in `view`, so that no block can hide between the two. */
export function headOf(view: NetworkView, chainId: number): Promise<Head> {
  const client = getChainClient(view.clients, chainId)
  if (!isModuleChain(chainId)) return view.head(client)
  return view.once(`${chainId}/head`, async () => {
    const { head } = await toRuntimeCall(client)('ismp_queryChain')
    return { hash: head.callHash, number: head.height }
  })
}

/**
 * The callbacks that a relayer has put off. No node tells whether one read the time or the block's
 * number, so each new block or second also gives one cheap callback another try.
 */
export class Obstacles {
  readonly #chains = new Map<number, ChainObstacles>()
  /** Messages whose app has just taken another that it had refused. */
  readonly #freed = new Set<Hash>()

  /** When the next transaction that was put off falls due. */
  get nextRetry(): bigint | undefined {
    const entries = [...this.#chains.values()].flatMap(({ entries }) => [...entries.values()])
    const soon = entries.filter(
      ({ untilBlock, until, moment }) => untilBlock && until - moment.now <= longestAlarm,
    )
    return earliest(soon.map(({ until }) => until))
  }

  get hasFreed(): boolean {
    return this.#freed.size > 0
  }

  /** `isDue`: nothing is known to have changed, but it is its turn for another try. */
  find({ message, step }: Task): (Obstacle & { isDue: boolean }) | undefined {
    const entry = this.#chains.get(step.chainId)?.entries.get(message.id)
    return entry?.type === step.type ? entry : undefined
  }

  async add(view: NetworkView, task: Task, obstacle: Obstacle): Promise<void> {
    const { id } = task.message
    const { chainId, type } = task.step
    const seen = { ...(await headOf(view, chainId)), now: obstacle.moment.now }
    const chain = this.#chains.get(chainId) ?? { entries: new Map(), seen }
    // Its footprint may be from before the head.
    if (obstacle.untilBlock) chain.seen = { ...seen, hash: '' }
    this.#chains.set(chainId, chain)
    chain.entries.delete(id)
    chain.entries.set(id, { ...obstacle, id, type, app: appOf(task), isDue: false })
  }

  /** What made this callback pass on its turn, or made it cheaper, may do so for the app's others. */
  noteRelief(task: Task): void {
    const entries = this.#chains.get(task.step.chainId)?.entries
    const passed = entries?.get(task.message.id)
    if (!entries || !passed) return
    entries.delete(passed.id)
    for (const { id, app, isCostly } of entries.values())
      if (app === passed.app && !isCostly && entries.delete(id)) this.#freed.add(id)
  }

  keepOnly(isOpen: (id: Hash) => boolean): void {
    for (const [chainId, { entries }] of this.#chains) {
      for (const id of entries.keys()) if (!isOpen(id)) entries.delete(id)
      if (entries.size === 0) this.#chains.delete(chainId)
    }
  }

  /** The messages that are worth another look. */
  async review(view: NetworkView, stalls: Stalls): Promise<Hash[]> {
    const ids = [...this.#freed]
    this.#freed.clear()
    for (const [chainId, chain] of this.#chains) {
      const { name } = getChainClient(view.clients, chainId).chain
      await stalls.guard(name, () => this.#reviewChain(view, chainId, chain, ids))
    }
    return ids
  }

  async #reviewChain(
    view: NetworkView,
    chainId: number,
    chain: ChainObstacles,
    ids: Hash[],
  ): Promise<void> {
    const { entries, seen } = chain
    const [head, moment] = [await headOf(view, chainId), await view.hubChain()]
    const isNewHead = head.hash !== seen.hash
    if (!isNewHead && moment.now === seen.now) return

    for (const entry of entries.values()) {
      const { id, footprint, until, untilBlock } = entry
      const isLifted =
        moment.now >= until ||
        hasJumped(entry.moment, moment) ||
        (untilBlock !== undefined && head.number >= untilBlock) ||
        (isNewHead && (footprint ? await hasChanged(view, footprint) : isModuleChain(chainId)))
      if (isLifted && entries.delete(id)) ids.push(id)
    }

    // One try for each block, and for one app at most one.
    const turns = Math.max(Number(head.number - seen.number), 1)
    const apps = new Set<Hex>()
    for (const entry of entries.values()) {
      if (apps.size === turns) break
      if (entry.isCostly || apps.has(entry.app)) continue
      apps.add(entry.app)
      entry.isDue = true
      ids.push(entry.id)
    }
    // The apps that have had their turn go last, so that one with many messages starves no other.
    for (const entry of [...entries.values()])
      if (apps.has(entry.app) && entries.delete(entry.id)) entries.set(entry.id, entry)
    chain.seen = { ...head, now: moment.now }
  }
}
