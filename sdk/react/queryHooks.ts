import {
  type InfiniteData,
  type UseInfiniteQueryResult,
  type UseQueryOptions,
  type UseQueryResult,
  useInfiniteQuery,
  useQuery,
} from '@tanstack/react-query'
import type { Client } from 'viem'
import { useChainId, useConnection } from 'wagmi'
import type { GetBalancesParameters, GetBalancesReturnType } from '../balances/getBalances.ts'
import { findChainClient } from '../clients/clients.ts'
import { MissingClientError } from '../errors/network.ts'
import type { QuoteGetParameters } from '../ismp/actions/quoteGet.ts'
import type { QuotePostParameters } from '../ismp/actions/quotePost.ts'
import type { IsmpQuote } from '../ismp/quote.ts'
import type { GetMessageStatusParameters } from '../messages/getMessageStatus.ts'
import type {
  ListedMessage,
  ListMessagesParameters,
  ListMessagesReturnType,
} from '../messages/listMessages.ts'
import type { Message, MessageStatus } from '../messages/message.ts'
import {
  type CrossyardQueryKey,
  type Incomplete,
  type NetworkQueryOptions,
  type NetworkQueryParameters,
  networkQueryOptions,
} from '../query/networkQuery.ts'
import {
  getBalancesQueryOptions,
  getMessageStatusQueryOptions,
  listMessagesQueryOptions,
  quoteGetQueryOptions,
  quotePostQueryOptions,
  quoteYarTxQueryOptions,
} from '../query/queries.ts'
import type { QuoteYarTxParameters, YarQuote } from '../yar/actions/quoteYarTx.ts'
import { useClients } from './useClients.ts'
import { useSharedWatcher } from './useRefreshOnChange.ts'

export type QueryParameter<data, selected = data> = {
  /** TanStack Query's options, such as `enabled`, `select` and `placeholderData`. */
  query?:
    | (Omit<
        UseQueryOptions<data, Error, selected, CrossyardQueryKey>,
        'enabled' | 'queryFn' | 'queryKey'
      > & { enabled?: boolean | undefined })
    | undefined
}

export type UseQuoteParameters<parameters, data, selected = data> = Incomplete<parameters> &
  QueryParameter<data, selected> & {
    /** The source chain. By default, the one that the wallet is on. */
    chainId?: number | undefined
  }

function useWatchedQuery<data, selected>(
  options: NetworkQueryOptions<data>,
  query: QueryParameter<data, selected>['query'],
): UseQueryResult<selected> {
  useSharedWatcher()
  return useQuery({ ...options, ...query, enabled: options.enabled && query?.enabled !== false })
}

function useQuote<parameters, data, selected>(
  optionsFor: (client: Client, parameters: Incomplete<parameters>) => NetworkQueryOptions<data>,
  { chainId, query, ...parameters }: UseQuoteParameters<parameters, data, selected>,
): UseQueryResult<selected> {
  const clients = useClients()
  const activeId = useChainId()
  const { address } = useConnection()
  const account = address && ({ address, type: 'json-rpc' } as const)
  const sourceId = chainId ?? activeId
  const source = findChainClient(clients, sourceId)
  const given = { clients, ...(parameters as Incomplete<parameters>) }
  const options = source ? optionsFor({ ...source, account }, given) : missingSource<data>(sourceId)
  return useWatchedQuery(options, query)
}

/** The wallet may be on one of the app's other chains. That fails the query, not the render. */
function missingSource<data>(chainId: number): NetworkQueryOptions<data> {
  const read = (): Promise<data> => Promise.reject(new MissingClientError(`chain ${chainId}`))
  return networkQueryOptions({ name: 'missingSource', inputs: chainId, read })
}

/** Any read of the network, refreshed whenever that changes. */
export function useNetworkQuery<data, selected = data>({
  query,
  ...parameters
}: NetworkQueryParameters<data> & QueryParameter<data, selected>): UseQueryResult<selected> {
  return useWatchedQuery(networkQueryOptions(parameters), query)
}

/** What a YarTX from the connected account would cost. */
export function useYarQuote<selected = YarQuote>(
  parameters: UseQuoteParameters<QuoteYarTxParameters, YarQuote, selected>,
): UseQueryResult<selected> {
  return useQuote<QuoteYarTxParameters, YarQuote, selected>(quoteYarTxQueryOptions, parameters)
}

/** What a POST request from the connected account would cost. */
export function usePostQuote<selected = IsmpQuote>(
  parameters: UseQuoteParameters<QuotePostParameters, IsmpQuote, selected>,
): UseQueryResult<selected> {
  return useQuote<QuotePostParameters, IsmpQuote, selected>(quotePostQueryOptions, parameters)
}

/** What a GET request from the connected account would cost. */
export function useGetQuote<selected = IsmpQuote>(
  parameters: UseQuoteParameters<QuoteGetParameters, IsmpQuote, selected>,
): UseQueryResult<selected> {
  return useQuote<QuoteGetParameters, IsmpQuote, selected>(quoteGetQueryOptions, parameters)
}

/** Where a message stands. `data.steps` holds every status that it has passed. */
export function useMessageStatus<
  message extends Message = Message,
  selected = MessageStatus<message>,
>(
  parameters: Incomplete<GetMessageStatusParameters<message>> &
    QueryParameter<MessageStatus<message>, selected>,
): UseQueryResult<selected> {
  const options = getMessageStatusQueryOptions<message>(useClients(), parameters)
  return useWatchedQuery(options, parameters.query)
}

/** The balances of an address on every chain, by default of the connected account. */
export function useBalances<selected = GetBalancesReturnType>({
  address,
  query,
}: Incomplete<GetBalancesParameters> &
  QueryParameter<GetBalancesReturnType, selected> = {}): UseQueryResult<selected> {
  const connection = useConnection()
  const parameters = { address: address ?? connection.address }
  return useWatchedQuery(getBalancesQueryOptions(useClients(), parameters), query)
}

export type UseMessageHistoryParameters = Omit<ListMessagesParameters, 'cursor'> & {
  query?: { enabled?: boolean | undefined } | undefined
}

/** Messages of both protocols, newest first. `data` holds the pages so far; `fetchNextPage` adds one. */
export function useMessageHistory({
  query,
  ...parameters
}: UseMessageHistoryParameters = {}): UseInfiniteQueryResult<ListedMessage[]> {
  useSharedWatcher()
  const options = listMessagesQueryOptions(useClients(), parameters)
  return useInfiniteQuery({ ...options, ...query, select: joinPages })
}

function joinPages({ pages }: InfiniteData<ListMessagesReturnType>): ListedMessage[] {
  return pages.flatMap(({ messages }) => messages)
}
