'use client'

export {
  type MutationParameter,
  type UseActionReturnType,
  type UseWriteYarContractReturnType,
  useAction,
  useDispatchGet,
  useDispatchPost,
  useSendYarTx,
  useWriteYarContract,
} from './mutationHooks.ts'
export {
  type QueryParameter,
  type UseMessageHistoryParameters,
  type UseQuoteParameters,
  useBalances,
  useGetQuote,
  useMessageHistory,
  useMessageStatus,
  useNetworkQuery,
  usePostQuote,
  useYarQuote,
} from './queryHooks.ts'
export { useClients } from './useClients.ts'
export { useRefreshOnChange } from './useRefreshOnChange.ts'
