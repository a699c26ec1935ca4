import type { LocalAccount } from 'viem'
import { getChainClient } from '../../../sdk/clients/clients.ts'
import {
  buildHandling,
  follow,
  type HandleTask,
  handleOn,
} from '../../../sdk/ismp/relay/moduleChainSteps.ts'
import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import { sendBatches } from './batches.ts'
import type { Stalls } from './stalls.ts'
import type { Task } from './worklist.ts'

type AccountOn = (chainId: number) => Promise<LocalAccount> | LocalAccount

export const isHandleTask = (task: Task): task is HandleTask => task.step.type === 'handle'

/** Takes the `follow` steps among `tasks`. Resolves `true` if a chain learned of a block. */
export async function followWitnesses(
  view: NetworkView,
  tasks: readonly Task[],
  account: AccountOn,
  stalls: Stalls,
): Promise<boolean> {
  const served = new Set<number>()
  for (const { step } of tasks) {
    if (step.type !== 'follow' || served.has(step.chainId)) continue
    const { name } = getChainClient(view.clients, step.chainId).chain
    if (await stalls.guard(name, async () => follow(view, step, await account(step.chainId))))
      served.add(step.chainId)
  }
  return served.size > 0
}

/** A message relayer's work on chains with modules. */
export async function relayToModuleChains(
  view: NetworkView,
  tasks: readonly Task[],
  account: AccountOn,
  stalls: Stalls,
): Promise<boolean> {
  const handlings = tasks.filter(isHandleTask)
  const hasHandled = await sendBatches(handlings, stalls, async (batch) => {
    const { chainId } = batch[0].step
    const relayer = await account(chainId)
    await handleOn(view, chainId, relayer, await buildHandling(view, batch, relayer.address))
  })
  // A parachain makes no block unless it is asked, as an idle EVM chain mines none.
  return (await followWitnesses(view, tasks, account, stalls)) || hasHandled
}
