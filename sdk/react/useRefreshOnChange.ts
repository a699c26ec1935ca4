import { type QueryClient, type QueryFilters, useQueryClient } from '@tanstack/react-query'
import { useEffect } from 'react'
import type { Clients } from '../clients/clients.ts'
import { watchQueries } from '../query/watchQueries.ts'
import { useClients } from './useClients.ts'

/** The names under which wagmi keeps what it reads from a chain. */
const wagmiReads = new Set<unknown>([
  ...['balance', 'block', 'blockNumber', 'call', 'getBytecode', 'getProof', 'getStorageAt'],
  ...['getContractEvents', 'getTransactionReceipt', 'transaction', 'transactionCount'],
  ...['infiniteReadContracts', 'readContract', 'readContracts', 'simulateContract'],
  ...['blockTransactionCount', 'transactionConfirmations'],
])

const wagmiFilters: QueryFilters = { predicate: ({ queryKey }) => wagmiReads.has(queryKey[0]) }

/**
 * Keeps wagmi's own reads, such as `useBalance` and `useReadContract`, as fresh as Crossyard's hooks.
 * Call it once, near the root.
 */
export function useRefreshOnChange(): void {
  const clients = useClients()
  const queryClient = useQueryClient()
  useEffect(() => watchQueries(clients, queryClient, wagmiFilters), [clients, queryClient])
}

type Watcher = { users: number; stop: () => void }

const watchers = new WeakMap<QueryClient, Map<Clients, Watcher>>()

/** All mounted hooks share one watcher, so that a thousand of them do not poll a thousand times. */
export function useSharedWatcher(): void {
  const clients = useClients()
  const queryClient = useQueryClient()
  useEffect(() => {
    const byClients = watchers.get(queryClient) ?? new Map<Clients, Watcher>()
    const watcher = byClients.get(clients) ?? { users: 0, stop: watchQueries(clients, queryClient) }
    watchers.set(queryClient, byClients.set(clients, watcher))
    watcher.users++
    return () => {
      if (--watcher.users > 0) return
      watcher.stop()
      byClients.delete(clients)
    }
  }, [clients, queryClient])
}
