import {
  type Address,
  type EncodeFunctionDataParameters,
  encodeFunctionData,
  type TransactionReceipt,
} from 'viem'
import type { ChainClient, Clients } from '../../../sdk/clients/clients.ts'
import { yarHubAbi } from '../../../sdk/yar/abis.ts'
import { hubContract } from '../../../sdk/yar/contracts.ts'
import type { Heights } from '../chainEndpoint.ts'
import type { Outbox, OutboxCall } from '../outbox.ts'
import type { Task, TaskKind, TaskList } from './tasks.ts'
import type { WaitingRoom } from './waitingRoom.ts'

export type StageContext = {
  clients: Clients
  hub: Outbox
  /** By chain id, for the chains that have a YarResponse. */
  destinations: ReadonlyMap<bigint, Outbox>
  tasks: TaskList
  unpaid: WaitingRoom
  /** By chain id, as this step began. A chain that did not answer has none. */
  heights: Map<number, Heights>
}

/** What to do about a task that has no transaction yet. */
export type Plan =
  | { send: OutboxCall }
  /** Someone else has sent its transaction. */
  | { adopt: TransactionReceipt }
  /** The chain is past it. These tasks replace it. */
  | { skipTo: Task[] }
  | 'wait'

type Next = Task[] | undefined

/** How one kind of task is carried out. */
export type Stage<kind extends TaskKind> = {
  kind: kind
  /** Where its transaction goes. `undefined`: a chain that this relayer does not serve. */
  outbox(task: Task<kind>): Outbox | undefined
  plan(task: Task<kind>): Promise<Plan>
  /** The tasks that follow a final receipt. `undefined` starts it over. */
  next(task: Task<kind>, receipt: TransactionReceipt): Next | Promise<Next>
  /** The account for which its end may make more funds available. */
  funds?(task: Task<kind>): Address
}

/** For a hub transaction: one that reverted has changed nothing, and is planned again. */
export function onSuccess({ status }: TransactionReceipt, tasks: Task[] = []): Next {
  return status === 'success' ? tasks : undefined
}

type HubFunction = Extract<(typeof yarHubAbi)[number], { type: 'function' }>['name']

export function hubCall<name extends HubFunction>(
  hub: ChainClient,
  functionName: name,
  args: EncodeFunctionDataParameters<typeof yarHubAbi, name>['args'],
): OutboxCall {
  const call = { abi: yarHubAbi, functionName, args } as EncodeFunctionDataParameters
  return { to: hubContract(hub).address, data: encodeFunctionData(call) }
}
