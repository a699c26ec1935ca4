import type { Client } from 'viem'
import {
  type GetBalancesParameters,
  type GetBalancesReturnType,
  getBalances,
} from '../actions/getBalances.ts'
import type { Clients } from '../clients/clients.ts'
import { type GetMessageStatusParameters, getMessageStatus } from '../messages/getMessageStatus.ts'
import {
  type ListMessagesParameters,
  type ListMessagesReturnType,
  listMessages,
  type MessageCursor,
} from '../messages/listMessages.ts'
import type { Message, MessageStatus } from '../messages/message.ts'
import { type QuoteYarTxParameters, quoteYarTx, type YarQuote } from '../yar/actions/quoteYarTx.ts'
import {
  type CrossyardQueryKey,
  fetchPolicy,
  type Incomplete,
  type NetworkQueryOptions,
  networkQueryOptions,
  toQueryKey,
} from './networkQuery.ts'

/** A YarTX's quote. It waits for `targetChain`, `target` and a sender, or for `yarTx`. */
export function quoteYarTxQueryOptions(
  client: Client,
  parameters: Incomplete<QuoteYarTxParameters>,
): NetworkQueryOptions<YarQuote> {
  const given = { sender: client.account?.address, ...parameters }
  const needs = (name: string): boolean => Reflect.get(given, name) !== undefined
  return networkQueryOptions({
    name: 'quoteYarTx',
    inputs: { source: client.chain, ...given },
    read: () => quoteYarTx(client, parameters as QuoteYarTxParameters),
    enabled: needs('yarTx') || ['targetChain', 'target', 'sender'].every(needs),
  })
}

/** A message's status. It waits for `message` or `id`. */
export function getMessageStatusQueryOptions<message extends Message = Message>(
  clients: Clients,
  parameters: Incomplete<GetMessageStatusParameters<message>>,
): NetworkQueryOptions<MessageStatus<message>> {
  const { message, id = message?.id } = parameters
  return networkQueryOptions({
    name: 'getMessageStatus',
    inputs: { id, transactionHash: message?.transactionHash },
    read: () => getMessageStatus(clients, parameters as GetMessageStatusParameters<message>),
    enabled: id !== undefined,
  })
}

/** An address's balances on every chain. It waits for `address`. */
export function getBalancesQueryOptions(
  clients: Clients,
  { address }: Incomplete<GetBalancesParameters>,
): NetworkQueryOptions<GetBalancesReturnType> {
  return networkQueryOptions({
    name: 'getBalances',
    inputs: { address },
    read: () => getBalances(clients, { address } as GetBalancesParameters),
    enabled: address !== undefined,
  })
}

export type ListMessagesQueryOptions = typeof fetchPolicy & {
  queryKey: CrossyardQueryKey
  queryFn: (context: { pageParam: MessageCursor | null }) => Promise<ListMessagesReturnType>
  initialPageParam: MessageCursor | null
  getNextPageParam: (last: ListMessagesReturnType) => MessageCursor | undefined
}

/** The message history, for an infinite query. */
export function listMessagesQueryOptions(
  clients: Clients,
  parameters: Omit<ListMessagesParameters, 'cursor'> = {},
): ListMessagesQueryOptions {
  return {
    queryKey: toQueryKey('listMessages', parameters),
    queryFn: ({ pageParam }) =>
      listMessages(clients, { ...parameters, cursor: pageParam ?? undefined }),
    initialPageParam: null,
    getNextPageParam: ({ cursor }) => cursor,
    ...fetchPolicy,
  }
}
