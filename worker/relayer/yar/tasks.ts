import * as v from 'valibot'
import type { Address, Hash } from 'viem'
import type { YarMessage } from '../../../sdk/yar/message.ts'
import * as field from '../../store/fields.ts'
import { encodeRecord, type RecordSchema, scanRecords } from '../../store/records.ts'
import type { Batch, Store } from '../../store/store.ts'

/** `amount` is in the currency in which it was paid, on `chainId`. */
export type Deposit = {
  id: Hash
  chainId: number
  account: Address
  token: Address
  amount: bigint
}

export type Approval = { account: Address; chainId: bigint; spender: Address; amount: bigint }

/** What the relayer's transaction on the destination came to. */
type Outcome = { transactionHash: Hash; isSuccess: boolean; gasCost: bigint }

type Kinds = {
  /** Sends the coin that backs a deposit. Our hub credits it in the same call. */
  back: { deposit: Deposit }
  /** Credits a deposit on YAR's own hub. */
  credit: { deposit: Deposit }
  approve: { approval: Approval }
  create: { message: YarMessage }
  /** `gasLimit` is what the locked fees pay for. */
  lock: { message: YarMessage; gasLimit?: bigint | undefined }
  deliver: { message: YarMessage; gasLimit?: bigint | undefined }
  commit: { message: YarMessage; outcome: Outcome }
}

export type TaskKind = keyof Kinds

/** One transaction that the relayer owes. `origin` is the place of the log that asked for it. */
export type Task<kind extends TaskKind = TaskKind> = {
  [each in kind]: { kind: each; origin: string } & Kinds[each]
}[kind]

const { address, count, hash, hex, uint64, uint256 } = field
const origin = v.string()
const message = v.object({
  protocol: v.literal('yar'),
  id: hash,
  sourceChainId: count,
  transactionHash: hash,
  needsAllowance: v.boolean(),
  yarTx: v.object({
    initialChainId: uint256,
    sender: address,
    payer: address,
    targetChainId: uint256,
    target: address,
    value: uint256,
    data: hex,
    _nonce: uint256,
  }),
})
const deposit = v.object({
  id: hash,
  chainId: count,
  account: address,
  token: address,
  amount: uint256,
})
const approval = v.object({ account: address, chainId: uint256, spender: address, amount: uint256 })
const outcome = v.object({ transactionHash: hash, isSuccess: v.boolean(), gasCost: uint256 })

export const taskSchema: RecordSchema<Task> = v.variant('kind', [
  v.object({ kind: v.picklist(['back', 'credit']), origin, deposit }),
  v.object({ kind: v.literal('approve'), origin, approval }),
  v.object({ kind: v.literal('create'), origin, message }),
  v.object({
    kind: v.picklist(['lock', 'deliver']),
    origin,
    message,
    gasLimit: v.optional(uint64),
  }),
  v.object({ kind: v.literal('commit'), origin, message, outcome }),
])

type TaskName = { origin: string; kind: TaskKind }

/** Names a task, and its transaction in an outbox. */
export function taskKey({ origin, kind }: TaskName): string {
  return `${origin}-${kind}`
}

/** The open tasks, in memory and in the store. A finished one leaves no trace. */
export class TaskList {
  readonly #store: Store
  readonly #byKind = new Map<TaskKind, Map<string, Task>>()

  private constructor(store: Store, tasks: Task[]) {
    this.#store = store
    for (const task of tasks) this.#of(task.kind).set(taskKey(task), task)
  }

  static async open(store: Store): Promise<TaskList> {
    return new TaskList(store, await scanRecords(store, 'task/', taskSchema))
  }

  /** Oldest first, for each source chain. */
  list<kind extends TaskKind>(kind: kind): Task<kind>[] {
    return [...this.#of(kind).values()] as unknown as Task<kind>[]
  }

  all(): Task[] {
    return [...this.#byKind.values()].flatMap((tasks) => [...tasks.values()])
  }

  has(key: string): boolean {
    return [...this.#byKind.values()].some((tasks) => tasks.has(key))
  }

  /** Stores the change in one write with `batch`. */
  async update(
    change: { put: Task[]; remove?: TaskName },
    batch: Batch = new Map(),
  ): Promise<void> {
    const { put, remove } = change
    if (remove) batch.set(`task/${taskKey(remove)}`, undefined)
    for (const task of put) batch.set(`task/${taskKey(task)}`, encodeRecord(task))
    await this.#store.write(batch)
    if (remove) this.#of(remove.kind).delete(taskKey(remove))
    for (const task of put) this.#of(task.kind).set(taskKey(task), task)
  }

  #of(kind: TaskKind): Map<string, Task> {
    const tasks = this.#byKind.get(kind) ?? new Map<string, Task>()
    this.#byKind.set(kind, tasks)
    return tasks
  }
}
