import type { ChainModules } from '../hub/moduleChain/chainModule.ts'
import { Network, type OpenRequest } from '../network/network.ts'
import { createRouter } from '../network/router.ts'
import type { Database } from '../store/store.ts'
import { nextTask } from '../utils/nextTask.ts'
import type { Backend, BackendEvent } from './backend.ts'

/** Connects to a network in this thread. Closing ends the connection's subscriptions and no more. */
export function connectToNetwork(
  network: Network,
  onEvent: (event: BackendEvent) => void,
): Backend {
  const route = createRouter(network)
  const connection = new AbortController()
  let isChangeQueued = false

  const unsubscribe = network.events.subscribe((event) => {
    if (event.type !== 'changed') return onEvent(event)
    // One event stands for a burst of changes, since each one makes every tracker read again.
    if (isChangeQueued) return
    isChangeQueued = true
    void nextTask().then(() => {
      isChangeQueued = false
      if (!connection.signal.aborted) onEvent(event)
    })
  })

  return {
    call: (target, request) =>
      route(target, request, {
        closed: connection.signal,
        notify: (subscription, result) =>
          onEvent({ type: 'subscription', target, subscription, result }),
      }),
    async close() {
      unsubscribe()
      connection.abort()
    },
  }
}

/** Opens a network in this thread for one user. */
export async function openLocalBackend(
  database: Database,
  request: OpenRequest,
  onEvent: (event: BackendEvent) => void,
  modules?: ChainModules,
): Promise<Backend> {
  const network = await Network.open(database, request, modules)
  const connection = connectToNetwork(network, onEvent)
  return {
    call: connection.call,
    async close() {
      await connection.close()
      await network.close()
    },
  }
}
