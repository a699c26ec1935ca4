import { type Hash, isHash } from 'viem'
import {
  allChainClients,
  assertClients,
  type ChainClient,
  type Clients,
} from '../clients/clients.ts'
import { insist, maxLagOf } from '../clients/lag.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { MessageNotFoundError, MessageSearchLimitError } from '../errors/message.ts'
import { type BlockRange, blockRanges } from '../protocol/blockRanges.ts'
import type { Message, MessageParameter } from './message.ts'
import { newestBlocks, planScan, readMessages } from './scanMessages.ts'
import { type MessageCursor, type SearchLimits, withinLimits } from './searchLimits.ts'

export type GetMessageParameters = SearchLimits & {
  /** A YarTX's hash or an ISMP commitment. */
  id: Hash
  /** From the `MessageSearchLimitError` of the search before. */
  cursor?: MessageCursor | undefined
}

/** Finds a message by its id, searching the logs of all chains from their newest blocks back. */
export async function getMessage(
  clients: Clients,
  parameters: GetMessageParameters,
): Promise<Message> {
  const { id, cursor, maxBlocks, signal } = parameters
  if (!isHash(id)) throw new InvalidArgumentError('id', 'expected 32 bytes of hex')
  const sources = allChainClients(clients).filter(({ chain }) => !cursor || cursor[chain.id])

  async function findIn(client: ChainClient, range: BlockRange): Promise<Message | undefined> {
    return (await readMessages(client, range, signal)).find((one) => one.id === id.toLowerCase())
  }

  /** A message that is new may have escaped the search. */
  async function findNew(lagging: ChainClient[]): Promise<Message | undefined> {
    const finding = lagging.map(async (client) =>
      findIn(client, await planScan(client, undefined, newestBlocks)),
    )
    return (await Promise.all(finding)).find(Boolean)
  }

  return withinLimits(parameters, async () => {
    const planning = sources.map(async (client) => {
      const plan = await planScan(client, cursor?.[client.chain.id]?.blockNumber, maxBlocks)
      return { client, ...plan, ranges: blockRanges(plan.fromBlock, plan.toBlock) }
    })
    const scans = await Promise.all(planning)
    for (const open = new Set(scans); open.size > 0; )
      for (const scan of open) {
        const { done, value: range } = scan.ranges.next()
        if (done) open.delete(scan)
        const message = !done && (await findIn(scan.client, range))
        if (message) return message
      }

    const unfinished = scans.filter(({ hasMore }) => hasMore)
    if (unfinished.length > 0) {
      const rest = unfinished.map((one) => [
        one.client.chain.id,
        { blockNumber: one.fromBlock - 1n },
      ])
      throw new MessageSearchLimitError(id, Object.fromEntries(rest))
    }
    const lagging = allChainClients(clients).filter(maxLagOf)
    const message = await insist(lagging, () => findNew(lagging))
    if (message) return message
    throw new MessageNotFoundError('message', id)
  })
}

export async function resolveMessage(
  clients: Clients,
  { message, id, maxBlocks, signal }: MessageParameter,
): Promise<Message> {
  assertClients(clients)
  if (!message && id !== undefined) return getMessage(clients, { id, maxBlocks, signal })
  if (message?.protocol !== 'yar' && message?.protocol !== 'ismp')
    throw new InvalidArgumentError(
      'message',
      'expected what a send action or `getMessages` returns',
      "Or pass the message's `id`. For a transaction's hash, call `getMessages` first.",
    )
  return message
}
