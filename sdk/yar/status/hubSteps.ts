import { type Hash, type Log, parseEventLogs } from 'viem'
import { getLogs, readContract } from 'viem/actions'
import { readLogs } from '../../actions/readLogs.ts'
import type { ChainClient } from '../../clients/clients.ts'
import { insist, maxLagOf } from '../../clients/lag.ts'
import { yarHubCoreAbi } from '../../contracts/generated/yar.ts'
import { NodeBehindError } from '../../errors/network.ts'
import { rangesSince } from '../../protocol/rangesSince.ts'
import type { MessageStep } from '../../protocol/types.ts'
import { type HubRecord, hubContract, hubStatus, ifSupported } from '../contracts.ts'
import type { YarStatusName } from './types.ts'

type Step = MessageStep<YarStatusName>

/** A step's index among the hub's three. */
function placeOf({ status }: Step): number {
  return status === 'WAIT_FOR_PAY' ? 0 : status === 'IN_PROGRESS' ? 1 : 2
}

/** The evidence for each status that `record` has reached, oldest first. */
export async function getHubSteps(
  hub: ChainClient,
  id: Hash,
  record: HubRecord,
  readSendTime: () => Promise<bigint>,
): Promise<Step[]> {
  const count = Math.min(record.status, hubStatus.completed)
  if (count === 0) return []
  const find = async (): Promise<Step[]> =>
    (await lookUp(hub, id)) ?? search(hub, id, count, readSendTime)
  const steps = await insist([hub], find, ({ length }) => length >= count)
  // On a devnet only a revert since the record was read takes steps away.
  if (steps.length < count && maxLagOf(hub))
    throw new NodeBehindError(hub.chain, `the logs of the YarTX ${id}`)
  // The hub may have moved on since the record was read.
  return steps.slice(0, count)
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

/** YAR's own hub indexes nothing, so its logs are read until `count` steps have turned up. */
async function search(
  hub: ChainClient,
  id: Hash,
  count: number,
  readSendTime: () => Promise<bigint>,
): Promise<Step[]> {
  const { address } = hubContract(hub)
  const steps: Step[] = []
  for await (const range of rangesSince(hub, readSendTime)) {
    const logs = await readLogs(hub, range, (part) => getLogs(hub, { address, ...part }))
    for (const step of toSteps(hub, id, logs))
      if (placeOf(step) < count) steps[placeOf(step)] ??= step
    if (steps.filter(Boolean).length === count) break
  }
  return steps.filter(Boolean)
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
