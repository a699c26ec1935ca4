import { getBlockNumber, getStorageAt, readContract } from 'viem/actions'
import { type ChainClient, getChainClient } from '../clients/clients.ts'
import { blockWait, finalityWait } from '../protocol/blockWaits.ts'
import { HandlerRefusedError } from './errors.ts'
import { hostOf } from './host.ts'
import { getDriver } from './moduleChain/driver.ts'
import { findShortfall } from './relay/bandwidth.ts'
import { simulateSparingly } from './relay/footprint.ts'
import { buildCallbackCall } from './relay/hostSteps.ts'
import { findUnprofitable } from './relay/price.ts'
import { isCallbackStep, isEnd, type Plan, type Step } from './relay/step.ts'
import type { NetworkView } from './relay/view.ts'
import type { IsmpWaitReason } from './status.ts'
import type { IsmpMessage } from './types.ts'
import { versionOf } from './version.ts'

export const timeoutClaim = {
  reason: 'timeoutClaim',
  description:
    'The deadline has passed. Someone must submit the timeout, as `claimIsmpTimeout` does.',
} as const

export const zeroPayer = {
  reason: 'undeliverable',
  description: 'The payer is the zero address, so the message can be neither proven nor timed out.',
} as const

const hubDelivery = {
  reason: 'hubDelivery',
  description: 'Waiting for a relayer to prove it to the hub.',
} as const

/** What a message waits for, given its next step. `undefined` if it has ended. */
export async function explainPlan(
  view: NetworkView,
  message: IsmpMessage,
  { step, isTimeout }: Plan,
): Promise<IsmpWaitReason | undefined> {
  if (step.type === 'wait') return step.waitingFor
  if (isEnd(step)) return undefined
  const { chainId } = step
  const client = getChainClient(view.clients, chainId)
  const { name } = client.chain
  const head = (): Promise<bigint> => getBlockNumber(client, { cacheTime: 0 })

  if (!isTimeout && (await isPooled(view, client, message, step)))
    return blockWait(client.chain, (await head()) + 1n)
  if (isCallbackStep(step)) {
    // Any account will do for the relayer, but zero would read as no receipt.
    const result = await simulateSparingly(view, { message, step }, hostOf(client).address)
    if (typeof result !== 'bigint') return result
    const call = await buildCallbackCall(view, [{ message, step }])
    if (isTimeout) return { ...timeoutClaim, call }
    const unprofitable = await findUnprofitable(view, message, step, result).catch(ignoreRefusal)
    if (unprofitable) return { ...unprofitable, call }
    return {
      reason: 'delivery',
      description: `Waiting for a relayer to deliver it on ${name}.`,
      call,
    }
  }
  if (step.type === 'handle' || step.type === 'follow')
    return getDriver(client).explainStep(view, message, step, isTimeout)
  if (isTimeout) return timeoutClaim
  if (step.type === 'submit')
    return (
      (await findShortfall(view, message, step)) ??
      (await findUnprofitable(view, message, step, 0n)) ??
      hubDelivery
    )

  const height = 'target' in step ? step.target.minHeight : step.height
  const finality = step.type === 'updateHub' && height && finalityWait(client.chain, height)
  if (finality && (await head()) < finality.blockNumber) return finality
  const [on, description] =
    step.type === 'updateHost'
      ? (['host', `Waiting for ${name} to learn of the hub's block ${height}.`] as const)
      : (['hub', `Waiting for the hub to learn that block ${height} of ${name} is final.`] as const)
  return { reason: 'consensusUpdate', description, chainId, on }
}

/** The handler refuses a message that has just been delivered, or whose proof a lagging node cannot check. */
function ignoreRefusal(error: unknown): undefined {
  if (error instanceof HandlerRefusedError) return undefined
  throw error
}

/** Whether the chain's pending block takes a step of a delivery, so that only mining is missing. */
async function isPooled(
  view: NetworkView,
  client: ChainClient,
  message: IsmpMessage,
  step: Step,
): Promise<boolean> {
  if (step.type !== 'deliver' && step.type !== 'updateHost') return false
  const host = { ...hostOf(client), blockTag: 'pending' } as const
  if (step.type === 'deliver') {
    const slot = versionOf(client.chain).receiptSlot(message)
    return !!Number(await getStorageAt(client, { ...host, slot }))
  }
  const args = [await view.hubNumber()] as const
  const known = await readContract(client, {
    ...host,
    functionName: 'latestStateMachineHeight',
    args,
  })
  return known > 1n && known >= (step.target.minHeight ?? 0n)
}
