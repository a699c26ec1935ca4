import { expectReceipt } from '../../actions/findReceipt.ts'
import { readBlockTime } from '../../actions/readBlockTime.ts'
import { type Clients, findChainClient, getChainClient } from '../../clients/clients.ts'
import { getSourceSteps } from '../../protocol/getSourceSteps.ts'
import { excess } from '../../utils/bigints.ts'
import { getHubClient, type HubRecord, readHubRecord } from '../contracts.ts'
import { parseYarMessages, type YarMessage } from '../message.ts'
import { getHubSteps } from './hubSteps.ts'
import { replayRejection } from './revert.ts'
import type { YarMessageStatus } from './types.ts'
import { explainWait } from './waitReason.ts'

export async function getYarStatus(clients: Clients, given: YarMessage): Promise<YarMessageStatus> {
  const client = getChainClient(clients, given.sourceChainId)
  const source = await getSourceSteps(client, given)
  const sent = source ? parseYarMessages(client, source.receipt.logs) : []
  const message = sent.find(({ id }) => id === given.id)
  if (!source || !message)
    return { protocol: 'yar', message: given, status: 'UNKNOWN', outcome: 'unknown', steps: [] }

  const pending = { protocol: 'yar', message, outcome: 'pending' } as const
  if (!source.finalized)
    return { ...pending, status: 'SOURCE', steps: [source.sent], waitingFor: source.waitingFor }

  const hub = getHubClient(clients)
  const record = await readHubRecord(hub, message.id)
  const hubSteps = await getHubSteps(hub, message.id, record, () =>
    readBlockTime(client, source.receipt.blockHash),
  )
  const last = hubSteps.at(-1) ?? source.finalized
  const reached = {
    ...pending,
    status: last.status,
    steps: [source.sent, source.finalized, ...hubSteps],
  }
  if (last.status === 'COMPLETED' || last.status === 'REJECTED')
    return describeEnd(clients, reached, record)

  const waitingFor = await explainWait(clients, message, last)
  // Fees that were locked meanwhile have left the deposit, which then only looks short.
  if ('shortBy' in waitingFor && (await readHubRecord(hub, message.id)).status !== record.status)
    return getYarStatus(clients, given)
  if (last.status === 'IN_PROGRESS')
    return { ...reached, waitingFor, fees: { locked: record.lockedFees } }
  return { ...reached, waitingFor }
}

async function describeEnd(
  clients: Clients,
  reached: YarMessageStatus,
  { lockedFees: locked, usedFees: used, targetTxHash }: HubRecord,
): Promise<YarMessageStatus> {
  const { yarTx } = reached.message
  const ended = {
    ...reached,
    fees: { locked, used, returned: excess(locked, used) },
    delivery: { chainId: Number(yarTx.targetChainId), transactionHash: targetTxHash },
  }
  if (reached.status === 'COMPLETED') return { ...ended, outcome: 'delivered' }

  const destination = findChainClient(clients, yarTx.targetChainId)
  const receipt = destination && (await expectReceipt(destination, targetTxHash))
  const revert = receipt && (await replayRejection(destination, yarTx, receipt))
  return { ...ended, outcome: 'rejected', revert }
}
