import { type Client, stringify, type TransactionReceipt } from 'viem'
import { assertWalletChain, type Wallet } from '../../actions/assertWalletChain.ts'
import { inTurn } from '../../actions/inTurn.ts'
import { isPassingFault } from '../../actions/isPassingFault.ts'
import { write } from '../../actions/write.ts'
import { type ClientsParameter, getChainClient, resolveClients } from '../../clients/clients.ts'
import { retry } from '../../clients/lag.ts'
import { assertUnfinished } from '../assertUnfinished.ts'
import { IsmpMessageNotReadyError } from '../errors.ts'
import { hasZeroPayer } from '../evidence.ts'
import { explainPlan, zeroPayer } from '../explain.ts'
import type { HubEvidence } from '../hubSchema.ts'
import type { ReceiptOn } from '../moduleChain/client.ts'
import { getDriver } from '../moduleChain/driver.ts'
import { deadlineOf } from '../packet.ts'
import type { HandlerCall, IsmpWaitReason } from '../status.ts'
import type { IsmpMessage } from '../types.ts'
import { findShortfall } from './bandwidth.ts'
import {
  buildCallbackCall,
  buildUpdateCall,
  estimateHandlerGas,
  simulateCallback,
} from './hostSteps.ts'
import { takeHubStep } from './hubSteps.ts'
import { planMessage, receivingChainId } from './plan.ts'
import { isCallbackStep, isEnd, isHubStep, type Plan } from './step.ts'
import { NetworkView } from './view.ts'

export type RelayParameters = ClientsParameter & { message: IsmpMessage }

const staleNode = "A node's state and its logs disagree on whether it has ended. Try again."

type Goal = 'delivered' | 'timed out'

/** A receipt if the step was the last, `true` if another follows, or else why it cannot be taken. */
export type Outcome = TransactionReceipt | HubEvidence | true | { blocked: IsmpWaitReason | string }

async function callHandler(
  wallet: Wallet,
  call: HandlerCall,
  callbackGas = 0n,
): Promise<TransactionReceipt> {
  const gas = await estimateHandlerGas(wallet, call, wallet.account.address, callbackGas)
  return write(wallet, { to: call.to, data: call.data, gas })
}

async function takeStep(
  wallet: Wallet,
  view: NetworkView,
  message: IsmpMessage,
  plan: Plan,
): Promise<Outcome> {
  const { step } = plan
  const { address } = wallet.account
  if (isHubStep(step)) {
    const shortfall = await findShortfall(view, message, step)
    if (shortfall) return { blocked: shortfall }
    if (await takeHubStep(view, step, [message], address)) return true
  } else if (step.type === 'updateHost') {
    const call = await buildUpdateCall(view, step)
    if (call) return callHandler(wallet, call).then(() => true)
  } else if (step.type === 'follow' || step.type === 'handle') {
    return getDriver(wallet).takeStep(view, message, step, wallet.account)
  } else if (isCallbackStep(step)) {
    const gas = await simulateCallback(view, { message, step }, address)
    if (typeof gas !== 'bigint') return { blocked: gas }
    const receipt = await callHandler(
      wallet,
      await buildCallbackCall(view, [{ message, step }]),
      gas,
    )
    const isHandled = receipt.logs.some(({ topics }) => topics[1] === message.id)
    return isHandled
      ? receipt
      : { blocked: `Its callback failed in the transaction ${receipt.transactionHash}.` }
  }
  return { blocked: (await explainPlan(view, message, { step, isTimeout: false })) ?? zeroPayer }
}

function wrongGoal(message: IsmpMessage, { isTimeout }: Plan): string {
  if (isTimeout) return 'Its deadline has passed. Claim the timeout instead.'
  const deadline = deadlineOf(message)
  if (deadline === 0n) return 'It has no timeout.'
  const orAnswered = message.kind === 'getRequest' ? ', or the hub answered it in time' : ''
  return `Its deadline, Unix time ${deadline}, has not passed${orAnswered}.`
}

/** Takes every step that is left, from the wallet's account. It waits for no block and no period. */
export async function relayByHand<client extends Client>(
  client: client,
  parameters: RelayParameters,
  goal: Goal,
): Promise<ReceiptOn<client>> {
  const { message } = parameters
  const clients = resolveClients(client, parameters)
  const chainId =
    (goal === 'delivered' ? receivingChainId(message) : undefined) ?? message.sourceChainId
  const wallet = await assertWalletChain(client, getChainClient(clients, chainId).chain)

  return inTurn(wallet, async () => {
    let failed: { plan: string; error: unknown } | undefined
    for (;;) {
      const sentAt = await assertUnfinished(clients, message)
      const plan = await planMessage(new NetworkView(clients), message, sentAt)
      // A step that failed because a relayer took it first is no longer the next one.
      if (failed?.plan === stringify(plan)) throw failed.error
      if (isEnd(plan.step)) {
        await assertUnfinished(clients, message)
        const source = getChainClient(clients, message.sourceChainId)
        const isUnpaid = await hasZeroPayer(message, { source, sentAt })
        throw new IsmpMessageNotReadyError(message.id, goal, isUnpaid ? zeroPayer : staleNode)
      }
      if (plan.isTimeout !== (goal === 'timed out'))
        throw new IsmpMessageNotReadyError(message.id, goal, wrongGoal(message, plan))

      const attempt = (): Promise<Outcome> =>
        takeStep(wallet, new NetworkView(clients), message, plan)
      const outcome = await retry(clients, attempt, isPassingFault).catch((error: unknown) => {
        failed = { plan: stringify(plan), error }
        return true as const
      })
      if (outcome === true) continue
      if ('blocked' in outcome)
        throw new IsmpMessageNotReadyError(message.id, goal, outcome.blocked)
      return outcome as ReceiptOn<client>
    }
  })
}
