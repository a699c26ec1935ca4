import type { Query, QueryClient, QueryFilters } from '@tanstack/query-core'
import type { Clients } from '../clients/clients.ts'
import { watchNetwork } from '../clients/watchNetwork.ts'
import { crossyardQueryKey } from './networkQuery.ts'

/** The queries that are being refreshed, and whether the network has changed since they read it. */
const refreshing = new WeakMap<Query, { isStale: boolean }>()

/**
 * Refreshes queries whenever the network changes, by a revert or a reorg too. `filters` picks them,
 * by default Crossyard's own. Returns the function that stops.
 */
export function watchQueries(
  clients: Clients,
  queryClient: QueryClient,
  filters: QueryFilters = { queryKey: crossyardQueryKey },
): () => void {
  return watchNetwork(clients, () => {
    for (const query of queryClient.getQueryCache().findAll(filters)) void refresh(query)
  })
}

/** It never cancels a read, or a busy network would keep a slow query from ever ending. */
async function refresh(query: Query): Promise<void> {
  const running = refreshing.get(query)
  if (running) {
    running.isStale = true
    return
  }
  const state = { isStale: true }
  refreshing.set(query, state)
  // Other watchers of the same change get here first.
  await Promise.resolve()
  while (state.isStale) {
    // A read under way is joined, and may have missed the change.
    state.isStale = query.state.fetchStatus === 'fetching'
    query.invalidate()
    if (!query.isActive()) break
    // The query holds its own error.
    await query.fetch().catch(() => {})
    // Loading one more page cancels the refresh of the others.
    state.isStale ||= query.state.fetchMeta?.fetchMore !== undefined
  }
  refreshing.delete(query)
}
