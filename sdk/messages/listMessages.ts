import { type Address, getAddress, isAddress } from 'viem'
import { getBlock } from 'viem/actions'
import { expectReceipt } from '../actions/findReceipt.ts'
import { ifServed } from '../actions/isPassingFault.ts'
import { readBlockTime } from '../actions/readBlockTime.ts'
import {
  allChainClients,
  type ChainClient,
  type Clients,
  getChainClient,
} from '../clients/clients.ts'
import { insist, maxLagOf } from '../clients/lag.ts'
import { findWatcher } from '../clients/watchNetwork.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { findDriver } from '../ismp/moduleChain/driver.ts'
import { blockRanges } from '../protocol/blockRanges.ts'
import type { SendingReader } from '../protocol/sending.ts'
import type { Message } from './message.ts'
import { newestBlocks, planScan, readMessages } from './scanMessages.ts'
import { type MessageCursor, positionOf, type SearchLimits, withinLimits } from './searchLimits.ts'

export type ListedMessage = Message & {
  /** The account that sent its transaction. */
  sentBy: Address
  blockNumber: bigint
  transactionIndex: number
  /** Its block's time, in Unix seconds. */
  timestamp: bigint
}

export type ListMessagesParameters = SearchLimits & {
  /** Only messages that this address sent, pays for or is the target of. */
  account?: Address | undefined
  sourceChainId?: number | undefined
  /** @default 20 */
  limit?: number | undefined
  /** From the page before, which had the same filters. */
  cursor?: MessageCursor | undefined
}

export type ListMessagesReturnType = {
  messages: ListedMessage[]
  /** Absent on the last page. */
  cursor?: MessageCursor | undefined
  /** Set if `maxBlocks` ended the page before `limit` did. Older messages may follow from `cursor`. */
  isCutShort?: true | undefined
}

/** About 15 queries, and two days of 2 s blocks. */
const defaultMaxBlocks = 100_000

/** The newest block that the bound left unread. It may hold a message, so no older one may pass it. */
type Frontier = Pick<ListedMessage, 'sourceChainId' | 'blockNumber' | 'timestamp'> & { id?: never }

type Stream = { rest: AsyncGenerator<Stream['head'], undefined>; head: ListedMessage | Frontier }

/** A page of the messages of both protocols on all chains, newest first. */
export async function listMessages(
  clients: Clients,
  parameters: ListMessagesParameters = {},
): Promise<ListMessagesReturnType> {
  const { account, sourceChainId, limit = 20, cursor } = parameters
  if (account !== undefined && !isAddress(account))
    throw new InvalidArgumentError('account', 'expected an address with a valid checksum')
  if (!Number.isInteger(limit) || limit < 1)
    throw new InvalidArgumentError('limit', 'expected a whole number of at least 1')
  const sources =
    sourceChainId === undefined
      ? allChainClients(clients)
      : [getChainClient(clients, sourceChainId)]

  return withinLimits(parameters, async () => {
    const opening = sources
      .filter(({ chain }) => !cursor || positionOf(cursor, chain.id))
      .map((client) => advance(readBack(client, parameters)))
    let streams = (await Promise.all(opening)).flat()

    const messages: ListedMessage[] = []
    while (messages.length < limit) {
      const [newest, ...others] = streams.toSorted(newestFirst)
      if (!newest?.head.id) break
      messages.push(newest.head)
      streams = [...others, ...(await advance(newest.rest))]
    }
    if (streams.length === 0) return { messages, cursor: undefined }
    const positions = streams.map(({ head: { sourceChainId, blockNumber, id } }) => [
      sourceChainId,
      { blockNumber, id },
    ])
    const page = { messages, cursor: Object.fromEntries(positions) }
    return messages.length < limit ? { ...page, isCutShort: true } : page
  })
}

async function advance(rest: Stream['rest']): Promise<Stream[]> {
  const { value: head } = await rest.next()
  return head ? [{ rest, head }] : []
}

/** Chains share nothing finer than the second, so within one the order across chains is by id. */
function newestFirst({ head: a }: Stream, { head: b }: Stream): number {
  return Number(b.timestamp - a.timestamp) || b.sourceChainId - a.sourceChainId
}

function evmReader(signal: AbortSignal | undefined): SendingReader<Message> {
  return async (client, range) =>
    (await readMessages(client, range, signal)).map((message) => ({
      message,
      async findSending() {
        const receipt = await expectReceipt(client, message.transactionHash)
        if (!receipt) return undefined
        const { from: sentBy, blockNumber, blockHash, transactionIndex } = receipt
        const timestamp = (): Promise<bigint> => readBlockTime(client, blockHash)
        return { sentBy, blockNumber, transactionIndex, timestamp }
      },
    }))
}

/** One chain's messages, from the cursor back. It reads only as far as it is asked. */
async function* readBack(
  client: ChainClient,
  { account, cursor, maxBlocks, signal }: ListMessagesParameters,
): Stream['rest'] {
  const sourceChainId = client.chain.id
  const start = positionOf(cursor, sourceChainId)
  const read = findDriver(client)?.listSendings ?? evmReader(signal)
  const bound = maxBlocks ?? (findWatcher(client) ? Infinity : defaultMaxBlocks)
  const { fromBlock, toBlock, hasMore } = await planScan(client, start?.blockNumber, bound)
  let nextId = start?.id
  // In one query, a lagging backend can leave out the newest messages, but none between two others.
  for (const range of blockRanges(
    fromBlock,
    toBlock,
    maxLagOf(client) ? newestBlocks : undefined,
  )) {
    signal?.throwIfAborted()
    const isNext = ({ message }: { message: Message }): boolean => message.id === nextId
    const page = await insist(
      [client],
      () => read(client, range),
      (one) => !nextId || one.some(isNext),
    )
    const found = page.toReversed()
    for (const { message, findSending } of found.slice(Math.max(found.findIndex(isNext), 0))) {
      signal?.throwIfAborted()
      const sending = await findSending()
      // A reorg may have taken it since its log was read.
      if (!sending || (account && !involves(account, message, sending.sentBy))) continue
      yield {
        ...message,
        ...sending,
        sentBy: getAddress(sending.sentBy),
        timestamp: await sending.timestamp(),
      }
    }
    nextId = undefined
  }
  if (!hasMore) return
  const blockNumber = fromBlock - 1n
  const block = await ifServed(getBlock(client, { blockNumber }))
  yield { sourceChainId, blockNumber, timestamp: block?.timestamp ?? 0n }
}

function involves(account: Address, message: Message, sentBy: Address): boolean {
  return [sentBy, ...partiesOf(message)].some(
    (party) => party.toLowerCase() === account.toLowerCase(),
  )
}

function partiesOf(message: Message): string[] {
  if (message.protocol === 'yar')
    return [message.yarTx.sender, message.yarTx.payer, message.yarTx.target]
  return [message.request.from, ...('to' in message.request ? [message.request.to] : [])]
}
