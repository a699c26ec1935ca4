import type { Hash, TransactionReceipt } from 'viem'
import { getContractEvents, getTransactionReceipt } from 'viem/actions'
import type { ChainClient } from '../../../sdk/clients/clients.ts'
import { readTransactionCost } from '../../../sdk/protocol/rollupCost.ts'
import { min } from '../../../sdk/utils/bigints.ts'
import {
  getDestination,
  hubStatus,
  readDeliveryBlock,
  readHubRecord,
  responseContract,
} from '../../../sdk/yar/contracts.ts'
import { estimateYarTx, readRates } from '../../../sdk/yar/fees/estimate.ts'
import { readFunds } from '../../../sdk/yar/fees/funds.ts'
import { chargeFor, gasLimitFor } from '../../../sdk/yar/fees/price.ts'
import { deliveryCall } from '../../../sdk/yar/fees/simulateDelivery.ts'
import { shortOfCoin } from '../outbox.ts'
import { firstUncopied } from './accountStages.ts'
import { hubCall, onSuccess, type Plan, type Stage, type StageContext } from './stage.ts'
import { type Task, taskKey } from './tasks.ts'

export function createStage({ hub }: StageContext): Stage<'create'> {
  const { client } = hub.endpoint
  return {
    kind: 'create',
    outbox: () => hub,
    async plan({ message: { id, yarTx, transactionHash, needsAllowance } }) {
      // On YAR's own hub, creating it again would reopen it.
      if ((await readHubRecord(client, id)).status !== hubStatus.notExists) return { skipTo: [] }
      const isApproved = !needsAllowance && yarTx.payer !== yarTx.sender
      const name = isApproved ? 'createApprovedTransaction' : 'createTransaction'
      return { send: hubCall(client, name, [yarTx, transactionHash]) }
    },
    next: (_task, receipt) => onSuccess(receipt),
  }
}

export function lockStage(context: StageContext): Stage<'lock'> {
  const { hub, destinations, tasks, unpaid, heights } = context
  return {
    kind: 'lock',
    outbox: ({ message }) => destinations.get(message.yarTx.targetChainId) && hub,
    async plan(task) {
      const { id, yarTx, needsAllowance } = task.message
      if (unpaid.has(taskKey(task)) || !heights.has(Number(yarTx.targetChainId))) return 'wait'
      // A revocation goes before the sends that follow it.
      const grant = { account: yarTx.payer, chainId: yarTx.initialChainId, spender: yarTx.sender }
      if (needsAllowance && firstUncopied(tasks, grant)) return 'wait'

      const { status } = await readHubRecord(hub.endpoint.client, id)
      if (status === hubStatus.notExists) return 'wait'
      if (status === hubStatus.waitForPay) return planLock(context, task)
      return { skipTo: status === hubStatus.inProgress ? [{ ...task, kind: 'deliver' }] : [] }
    },
    next: (task, receipt) => onSuccess(receipt, [{ ...task, kind: 'deliver' }]),
  }
}

async function planLock(context: StageContext, task: Task<'lock'>): Promise<Plan> {
  const { client } = context.hub.endpoint
  const { yarTx } = task.message
  const destination = getDestination(context.clients, yarTx.targetChainId)
  const [estimate, { deposit, allowance = deposit }] = await Promise.all([
    estimateYarTx(client, destination, yarTx),
    readFunds(client, task.message),
  ])
  const { fees, minimum, rates, relayerLacks } = estimate

  const amount = min(fees.total, min(deposit, allowance))
  if (amount < minimum) {
    context.unpaid.add(taskKey(task), yarTx.payer)
    return 'wait'
  }
  // Left unlocked, the payer can still withdraw.
  if (relayerLacks > 0n)
    throw shortOfCoin(context.hub.account.address, destination.chain, relayerLacks)
  const gasLimit = gasLimitFor(amount, estimate, rates)
  if (task.gasLimit !== gasLimit) await context.tasks.update({ put: [{ ...task, gasLimit }] })
  return { send: hubCall(client, 'executeTransaction', [yarTx, amount]) }
}

export function deliverStage({ hub, destinations, clients }: StageContext): Stage<'deliver'> {
  return {
    kind: 'deliver',
    outbox: ({ message }) => destinations.get(message.yarTx.targetChainId),
    async plan({ message: { id, yarTx }, gasLimit }) {
      const destination = getDestination(clients, yarTx.targetChainId)
      if ((await readHubRecord(hub.endpoint.client, id)).status >= hubStatus.completed)
        return { skipTo: [] }
      const earlier = await findDelivery(destination, id)
      if (earlier) return { adopt: earlier }
      // It is sent even if it will revert, so that the rejection has a transaction to show.
      const gas =
        gasLimit ?? (await estimateYarTx(hub.endpoint.client, destination, yarTx)).gasLimit
      return { send: { ...deliveryCall(destination, yarTx), gas } }
    },
    async next({ origin, message }, receipt) {
      const { transactionHash, status } = receipt
      const destination = getDestination(clients, message.yarTx.targetChainId)
      const gasCost = await readTransactionCost(destination, receipt)
      const outcome = { transactionHash, isSuccess: status === 'success', gasCost }
      return [{ kind: 'commit', origin, message, outcome }]
    },
  }
}

export function commitStage({ hub, clients }: StageContext): Stage<'commit'> {
  const { client } = hub.endpoint
  return {
    kind: 'commit',
    outbox: () => hub,
    async plan({ message: { id, yarTx }, outcome: { transactionHash, isSuccess, gasCost } }) {
      const [{ status, lockedFees }, rates] = await Promise.all([
        readHubRecord(client, id),
        readRates(client, getDestination(clients, yarTx.targetChainId)),
      ])
      if (status >= hubStatus.completed) return { skipTo: [] }
      // A node that is behind shows no lock yet, and nothing would be charged.
      if (status !== hubStatus.inProgress) return 'wait'
      const { total } = chargeFor(gasCost, isSuccess ? yarTx.value : 0n, rates)
      const name = isSuccess ? 'completeTransaction' : 'rejectTransaction'
      return { send: hubCall(client, name, [yarTx, transactionHash, min(total, lockedFees)]) }
    },
    next: (_task, receipt) => onSuccess(receipt),
    funds: ({ message }) => message.yarTx.payer,
  }
}

/** A delivery that was made by hand, with the relayer's key. */
async function findDelivery(
  client: ChainClient,
  id: Hash,
): Promise<TransactionReceipt | undefined> {
  const block = await readDeliveryBlock(client, id)
  if (!block) return undefined
  const [log] = await getContractEvents(client, {
    ...responseContract(client),
    eventName: 'Deliver',
    args: { id },
    fromBlock: block,
    toBlock: block,
  })
  if (!log) throw new Error(`Block ${block} of ${client.chain.name} lacks the delivery of ${id}.`)
  return getTransactionReceipt(client, { hash: log.transactionHash })
}
