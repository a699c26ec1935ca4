import { type Hash, type Log, parseEventLogs } from 'viem'
import { getBlockNumber, getLogs, readContract } from 'viem/actions'
import { readLogs } from '../../actions/readLogs.ts'
import { getChainSettings } from '../../clients/chain.ts'
import type { ChainClient } from '../../clients/clients.ts'
import { yarHubCoreAbi } from '../../contracts/generated/yar.ts'
import { blockRanges } from '../../protocol/blockRanges.ts'
import type { MessageStep } from '../../protocol/types.ts'
import { type HubRecord, hubContract, hubStatus, ifSupported } from '../contracts.ts'
import type { YarStatusName } from './types.ts'

type Step = MessageStep<YarStatusName>

/** The evidence for each status that `record` has reached, oldest first. */
export async function getHubSteps(hub: ChainClient, id: Hash, record: HubRecord): Promise<Step[]> {
  if (record.status === hubStatus.notExists) return []
  const steps = (await lookUp(hub, id)) ?? (await search(hub, id))
  // The hub may have moved on since the record was read.
  return steps.slice(0, Math.min(record.status, hubStatus.completed))
}

/** Our hub says in which blocks to look. */
async function lookUp(hub: ChainClient, id: Hash): Promise<Step[] | undefined> {
  const { address, abi } = hubContract(hub)
  const read = readContract(hub, { address, abi, functionName: 'progress', args: [id] })
  const progress = await ifSupported(read)
  if (!progress) return undefined
  const [createdAt, executedAt, committedAt] = progress
  const blocks = [...new Set([createdAt, executedAt, committedAt])].filter(Boolean).map(BigInt)
  const pages = blocks.map((block) => getLogs(hub, { address, fromBlock: block, toBlock: block }))
  return toSteps(hub, id, (await Promise.all(pages)).flat())
}

/** YAR's own hub indexes nothing, so go back until the creation turns up. */
async function search(hub: ChainClient, id: Hash): Promise<Step[]> {
  const { address } = hubContract(hub)
  const { firstBlock = 0n } = getChainSettings(hub.chain)
  const steps: Step[] = []
  for (const range of blockRanges(firstBlock, await getBlockNumber(hub, { cacheTime: 0 }))) {
    const logs = await readLogs(hub, range, (part) => getLogs(hub, { address, ...part }))
    steps.unshift(...toSteps(hub, id, logs))
    if (steps[0]?.status === 'WAIT_FOR_PAY') break
  }
  return steps
}

function toSteps(hub: ChainClient, id: Hash, logs: Log[]): Step[] {
  const events = parseEventLogs({
    abi: yarHubCoreAbi,
    eventName: ['CreateTransaction', 'ExecuteTransaction', 'CommitTransaction'],
    logs: logs.filter(({ data }) => data.includes(id.slice(2))),
  })
  return events
    .filter(({ args }) => args.yarTxHash === id)
    .map((event) => {
      const { blockNumber, transactionHash } = event
      const evidence = { chain: hub.chain.id, blockNumber, transactionHash }
      if (event.eventName === 'CreateTransaction') return { status: 'WAIT_FOR_PAY', ...evidence }
      if (event.eventName === 'ExecuteTransaction') return { status: 'IN_PROGRESS', ...evidence }
      const isCompleted = event.args.status === hubStatus.completed
      return { status: isCompleted ? 'COMPLETED' : 'REJECTED', ...evidence }
    })
}
