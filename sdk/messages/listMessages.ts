import { type Address, getAddress, type Hash, isAddress } from 'viem'
import { getBlock, getBlockNumber } from 'viem/actions'
import { findReceipt } from '../actions/findReceipt.ts'
import { getChainSettings } from '../clients/chain.ts'
import {
  allChainClients,
  type ChainClient,
  type Clients,
  getChainClient,
} from '../clients/clients.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { findDriver } from '../ismp/moduleChain/driver.ts'
import { blockRanges } from '../protocol/blockRanges.ts'
import type { SendingReader } from '../protocol/sending.ts'
import { type Message, protocols } from './message.ts'

export type ListedMessage = Message & {
  /** The account that sent its transaction. */
  sentBy: Address
  blockNumber: bigint
  transactionIndex: number
  /** Its block's time, in Unix seconds. */
  timestamp: bigint
}

type Position = { blockNumber: bigint; id: Hash }

/** Where each chain's history goes on, for each protocol. Treat it as opaque. */
export type MessageCursor = Readonly<Record<string, Position>>

export type ListMessagesParameters = {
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
}

type Stream = { key: string; rest: AsyncGenerator<ListedMessage, undefined>; head: ListedMessage }

/** A page of the messages of both protocols on all chains, newest first. */
export async function listMessages(
  clients: Clients,
  { account, sourceChainId, limit = 20, cursor }: ListMessagesParameters = {},
): Promise<ListMessagesReturnType> {
  if (account !== undefined && !isAddress(account))
    throw new InvalidArgumentError('account', 'expected an address with a valid checksum')
  if (!Number.isInteger(limit) || limit < 1)
    throw new InvalidArgumentError('limit', 'expected a whole number of at least 1')

  const sources =
    sourceChainId === undefined
      ? allChainClients(clients)
      : [getChainClient(clients, sourceChainId)]
  const opening = sources.flatMap((client) =>
    readersOf(client).map(async (read, index): Promise<Stream[]> => {
      const key = `${client.chain.id}/${index}`
      if (cursor && !cursor[key]) return []
      return advance({ key, rest: readBack(client, read, account, cursor?.[key]) })
    }),
  )
  let streams = (await Promise.all(opening)).flat()

  const messages: ListedMessage[] = []
  while (messages.length < limit) {
    const [newest, ...others] = streams.toSorted(newestFirst)
    if (!newest) break
    messages.push(newest.head)
    streams = [...others, ...(await advance(newest))]
  }
  const positions = streams.map(({ key, head: { blockNumber, id } }) => [key, { blockNumber, id }])
  return { messages, cursor: streams.length > 0 ? Object.fromEntries(positions) : undefined }
}

async function advance({ key, rest }: Omit<Stream, 'head'>): Promise<Stream[]> {
  const { value: head } = await rest.next()
  return head ? [{ key, rest, head }] : []
}

/** Chains share nothing finer than the second, so within one the order across chains is by id. */
function newestFirst({ head: a, key: aKey }: Stream, { head: b, key: bKey }: Stream): number {
  return (
    Number(b.timestamp - a.timestamp) ||
    b.sourceChainId - a.sourceChainId ||
    Number(b.blockNumber - a.blockNumber) ||
    b.transactionIndex - a.transactionIndex ||
    aKey.localeCompare(bKey)
  )
}

type Reader = SendingReader<Message>

function evmReader({ list }: (typeof protocols)[number]): Reader {
  return async (client, range) =>
    (await list(client, range)).map((message) => ({
      message,
      async findSending() {
        const receipt = await findReceipt(client, message.transactionHash)
        if (!receipt) return undefined
        const { from: sentBy, blockNumber, blockHash, transactionIndex } = receipt
        const timestamp = async (): Promise<bigint> =>
          (await getBlock(client, { blockHash })).timestamp
        return { sentBy, blockNumber, transactionIndex, timestamp }
      },
    }))
}

function readersOf(client: ChainClient): Reader[] {
  const driver = findDriver(client)
  return driver ? [driver.listSendings] : protocols.map(evmReader)
}

/** One protocol's messages on one chain, from `start` back. It reads only as far as it is asked. */
async function* readBack(
  client: ChainClient,
  read: Reader,
  account: Address | undefined,
  start: Position | undefined,
): AsyncGenerator<ListedMessage, undefined> {
  const head = await getBlockNumber(client, { cacheTime: 0 })
  const top = start && start.blockNumber < head ? start.blockNumber : head
  for (const range of blockRanges(getChainSettings(client.chain).firstBlock ?? 0n, top)) {
    const found = (await read(client, range)).toReversed()
    const listedBefore = found.findIndex(({ message }) => message.id === start?.id)
    for (const { message, findSending } of found.slice(Math.max(listedBefore, 0))) {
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
  }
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
