import type { Client } from 'viem'
import {
  type GetBalancesParameters,
  type GetBalancesReturnType,
  getBalances,
} from '../balances/getBalances.ts'
import type { Clients } from '../clients/clients.ts'
import { type QuoteGetParameters, quoteGet } from '../ismp/actions/quoteGet.ts'
import { type QuotePostParameters, quotePost } from '../ismp/actions/quotePost.ts'
import type { IsmpQuote } from '../ismp/quote.ts'
import { deadlineInterval } from '../messages/deadlineInterval.ts'
import { getLaterStatus } from '../messages/getLaterStatus.ts'
import { type GetMessageStatusParameters, getMessageStatus } from '../messages/getMessageStatus.ts'
import {
  type ListMessagesParameters,
  type ListMessagesReturnType,
  listMessages,
} from '../messages/listMessages.ts'
import type { Message, MessageStatus } from '../messages/message.ts'
import type { MessageCursor } from '../messages/searchLimits.ts'
import { type QuoteYarTxParameters, quoteYarTx, type YarQuote } from '../yar/actions/quoteYarTx.ts'
import {
  type CrossyardQueryKey,
  fetchPolicy,
  type Incomplete,
  type NetworkQueryOptions,
  networkQueryOptions,
  toQueryKey,
} from './networkQuery.ts'

/** It waits until `parameters` has every field of one of the lists in `needs`. */
function quoteOptions<data, parameters extends object>(
  name: string,
  quote: (client: Client, parameters: parameters) => Promise<data>,
  client: Client,
  parameters: Incomplete<parameters>,
  needs: readonly string[][],
): NetworkQueryOptions<data> {
  const inputs = { source: client.chain, account: client.account?.address, ...parameters }
  const has = (field: string): boolean => Reflect.get(inputs, field) !== undefined
  return networkQueryOptions({
    name,
    inputs,
    read: () => quote(client, parameters as parameters),
    enabled: needs.some((fields) => fields.every(has)),
  })
}

/** A YarTX's quote. It waits for `targetChain`, `target` and a sender, or for `yarTx`. */
export function quoteYarTxQueryOptions(
  client: Client,
  parameters: Incomplete<QuoteYarTxParameters>,
): NetworkQueryOptions<YarQuote> {
  return quoteOptions('quoteYarTx', quoteYarTx, client, parameters, [
    ['yarTx'],
    ['targetChain', 'target', 'account'],
    ['targetChain', 'target', 'sender'],
  ])
}

/** A POST request's quote. It waits for `targetChain`, `to` and `body`. */
export function quotePostQueryOptions(
  client: Client,
  parameters: Incomplete<QuotePostParameters>,
): NetworkQueryOptions<IsmpQuote> {
  return quoteOptions('quotePost', quotePost, client, parameters, [['targetChain', 'to', 'body']])
}

/** A GET request's quote. It waits for `targetChain` and `keys`. */
export function quoteGetQueryOptions(
  client: Client,
  parameters: Incomplete<QuoteGetParameters>,
): NetworkQueryOptions<IsmpQuote> {
  return quoteOptions('quoteGet', quoteGet, client, parameters, [['targetChain', 'keys']])
}

/** A message's status. It waits for `message` or `id`. */
export function getMessageStatusQueryOptions<message extends Message = Message>(
  clients: Clients,
  parameters: Incomplete<GetMessageStatusParameters<message>>,
): NetworkQueryOptions<MessageStatus<message>> {
  const { message, id = message?.id } = parameters
  const queryKey = toQueryKey('getMessageStatus', { id, transactionHash: message?.transactionHash })
  return {
    queryKey,
    async queryFn(context) {
      // The last status holds the message, which spares another search for its id.
      const last = context?.client?.getQueryData(queryKey) as MessageStatus | undefined
      const later = last && (await getLaterStatus(clients, last))
      // After a reorg another transaction may have sent it.
      if (later && (message || later.outcome !== 'unknown')) return later as MessageStatus<message>
      const signal = message ? undefined : context?.signal
      return getMessageStatus(clients, {
        signal,
        ...parameters,
      } as GetMessageStatusParameters<message>)
    },
    enabled: id !== undefined,
    refetchInterval: ({ state }) => deadlineInterval(clients, state.data),
    ...fetchPolicy,
  }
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
  queryFn: (context: {
    pageParam: MessageCursor | null
    signal?: AbortSignal
  }) => Promise<ListMessagesReturnType>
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
    queryFn: ({ pageParam, signal }) =>
      listMessages(clients, { signal, ...parameters, cursor: pageParam ?? undefined }),
    initialPageParam: null,
    getNextPageParam: ({ cursor }) => cursor,
    ...fetchPolicy,
  }
}
