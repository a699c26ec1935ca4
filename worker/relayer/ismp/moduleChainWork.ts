import type { LocalAccount } from 'viem'
import { getChainClient } from '../../../sdk/clients/clients.ts'
import {
  buildHandling,
  follow,
  type HandleTask,
  handleOn,
  isParachain,
  simulateHandling,
} from '../../../sdk/ismp/relay/moduleChainSteps.ts'
import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import { sendBatches } from './batches.ts'
import type { Stalls } from './stalls.ts'
import type { Task } from './worklist.ts'

type AccountOn = (chainId: number) => Promise<LocalAccount> | LocalAccount

/** Takes the `follow` steps of parachains, or else of solochains. Resolves `true` if a chain learned of a block. */
export async function followWitnesses(
  view: NetworkView,
  tasks: readonly Task[],
  { onParachains, account }: { onParachains: boolean; account: AccountOn },
  stalls: Stalls,
): Promise<boolean> {
  const served = new Set<number>()
  for (const { step } of tasks) {
    if (
      step.type !== 'follow' ||
      isParachain(step.chainId) !== onParachains ||
      served.has(step.chainId)
    )
      continue
    const { name } = getChainClient(view.clients, step.chainId).chain
    if (await stalls.guard(name, async () => follow(view, step, await account(step.chainId))))
      served.add(step.chainId)
  }
  return served.size > 0
}

/** A message relayer's work on chains with modules. It sends no callback that fails in simulation. */
export async function relayToModuleChains(
  view: NetworkView,
  tasks: readonly Task[],
  account: AccountOn,
  stalls: Stalls,
): Promise<boolean> {
  const passing: HandleTask[] = []
  for (const { message, step } of tasks)
    if (step.type === 'handle')
      await stalls.guard(`Message ${message.id}`, async () => {
        const failure = await simulateHandling(view, { message, step })
        if (failure) throw new Error(failure.description)
        passing.push({ message, step })
      })

  const hasHandled = await sendBatches(passing, stalls, async (batch) => {
    const { chainId } = batch[0].step
    const relayer = await account(chainId)
    await handleOn(view, chainId, relayer, await buildHandling(view, batch, relayer.address))
  })
  // A parachain makes no block unless it is asked, as an idle EVM chain mines none.
  return (await followWitnesses(view, tasks, { onParachains: true, account }, stalls)) || hasHandled
}
