'use client'

export {
  type MutationParameter,
  type UseActionReturnType,
  useAction,
  useSendYarTx,
} from './mutationHooks.ts'
export {
  type QueryParameter,
  type UseMessageHistoryParameters,
  useBalances,
  useMessageHistory,
  useMessageStatus,
  useNetworkQuery,
  useYarQuote,
} from './queryHooks.ts'
export { useClients } from './useClients.ts'
export { useRefreshOnChange } from './useRefreshOnChange.ts'
