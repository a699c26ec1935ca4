import { getBlock } from 'viem/actions'
import {
  type ChainClient,
  type Clients,
  findChainClient,
  getChainClient,
} from '../clients/clients.ts'
import { getSourceSteps, type SourceSteps } from '../protocol/getSourceSteps.ts'
import {
  findDeliverySteps,
  findEnding,
  findResponse,
  findTimeoutSteps,
  hasZeroPayer,
  type IsmpStep,
  type Origin,
} from './evidence.ts'
import { explainPlan, timeoutClaim, zeroPayer } from './explain.ts'
import { findHub } from './hubClient.ts'
import { messagesInLogs } from './messages.ts'
import { findDriver } from './moduleChain/driver.ts'
import { hasTimedOut, requestOf } from './packet.ts'
import { isHeld, leafOf, planMessage, receivingChainId } from './relay/plan.ts'
import { NetworkView } from './relay/view.ts'
import type { IsmpMessageStatus, IsmpWaitReason } from './status.ts'
import type { IsmpMessage } from './types.ts'
import { learnVersion, versionOf } from './version.ts'

/** What holds a message now, if it has not ended. */
type Progress = { isTimeout: boolean; waitingFor?: IsmpWaitReason | undefined }

export type Dispatched = Omit<SourceSteps, 'receipt'>

const noHubClient = {
  reason: 'noHubClient',
  description:
    "Waiting for delivery. Add the hub's client to `clients` to see the steps on the hub.",
} as const

/** The source's evidence, if the transaction that it holds still sent this very message. */
export async function findDispatch(
  source: ChainClient,
  message: IsmpMessage,
): Promise<Dispatched | undefined> {
  const driver = findDriver(source)
  if (driver) return driver.findDispatch(source, message)
  const dispatch = await getSourceSteps(source, message)
  const sent = messagesInLogs(source, dispatch?.receipt.logs ?? [])
  return sent.some(({ id }) => id === message.id) ? dispatch : undefined
}

export async function getIsmpStatus(
  clients: Clients,
  message: IsmpMessage,
): Promise<IsmpMessageStatus> {
  const source = getChainClient(clients, message.sourceChainId)
  const receiver = findChainClient(clients, receivingChainId(message) ?? -1)
  await Promise.all([source, receiver].map(learnVersion))
  const view = findHub(clients) && new NetworkView(clients)
  const status: IsmpMessageStatus = {
    protocol: 'ismp',
    message,
    status: 'UNKNOWN',
    outcome: 'unknown',
    steps: [],
  }
  if (message.kind === 'postResponse')
    status.requestId = versionOf(source.chain).commitment(requestOf(message))

  // Later steps are read before earlier ones, so that a message on the move shows no gap.
  const sent = await findDispatch(source, message)
  if (!sent) return status
  const origin = { source, sentAt: sent.sent.blockNumber }
  const progress = await (view
    ? readProgress(view, message, origin)
    : readProgressWithoutHub(origin, receiver, message))
  const [delivered] = receiver ? await findEnding(receiver, message, 'DESTINATION', origin) : []
  const [timedOut] = delivered ? [] : await findEnding(source, message, 'TIMED_OUT', origin)
  const isTimeout = !delivered && (progress.isTimeout || !!timedOut)
  const record = await view?.hub('ismp_queryMessage', message.id)
  const timeoutSteps =
    view && isTimeout ? await findTimeoutSteps(view, source, message, record, timedOut) : []
  const hubSteps = view && record ? await findDeliverySteps(view, receiver, record, delivered) : []
  const dispatch = sent.finalized ? sent : await findDispatch(source, message)
  if (!dispatch) return status

  // No block need be made at the deadline, so the evidence is the one that set it.
  const pending = {
    status: 'PENDING_TIMEOUT',
    chain: source.chain.id,
    blockNumber: dispatch.sent.blockNumber,
  } as const
  const steps = [
    dispatch.sent,
    dispatch.finalized,
    ...hubSteps,
    isTimeout && pending,
    ...timeoutSteps,
    delivered,
    timedOut,
  ]
  status.steps = steps.filter((step): step is IsmpStep => !!step)
  status.status = status.steps.at(-1)?.status ?? 'UNKNOWN'
  status.outcome = delivered ? 'delivered' : timedOut ? 'timedOut' : 'pending'
  if (status.outcome === 'pending')
    status.waitingFor = (!isTimeout && dispatch.waitingFor) || progress.waitingFor
  if (status.waitingFor === zeroPayer && !(await hasZeroPayer(message, origin)))
    status.waitingFor = undefined

  if (receiver && delivered && message.kind === 'postRequest')
    status.response = await findResponse(receiver, message, delivered.blockNumber)
  const leaf = view && record?.responseId ? await leafOf(view, record) : undefined
  if (leaf?.kind === 'getResponse') status.values = leaf.values
  return status
}

async function readProgress(
  view: NetworkView,
  message: IsmpMessage,
  { sentAt }: Origin,
): Promise<Progress> {
  const plan = await planMessage(view, message, sentAt)
  if (plan.step.type === 'cleared') return { isTimeout: false, waitingFor: zeroPayer }
  return { isTimeout: plan.isTimeout, waitingFor: await explainPlan(view, message, plan) }
}

async function readProgressWithoutHub(
  { source, sentAt }: Origin,
  receiver: ChainClient | undefined,
  message: IsmpMessage,
): Promise<Progress> {
  if (!(await isHeld(source, message, sentAt))) return { isTimeout: false, waitingFor: zeroPayer }
  // Only the hub knows whether it answered a GET in time.
  const isTimeout =
    !!receiver && message.kind !== 'getRequest' && hasTimedOut(message, await timeOf(receiver))
  return { isTimeout, waitingFor: isTimeout ? timeoutClaim : noHubClient }
}

async function timeOf(client: ChainClient): Promise<bigint> {
  return findDriver(client)?.timeOf(client) ?? (await getBlock(client)).timestamp
}
