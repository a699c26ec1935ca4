// What worker.ts is to a browser. The build bundles it, since Node loads one file in a fraction of
// the time of a thousand. The bundle has its own error classes, so errors leave it as data.

import type { ChainModules } from '../hub/moduleChain/chainModule.ts'
import { openDiskStore } from '../store/diskStore.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import { loadFastRecovery } from '../utils/fastRecovery.ts'
import type { Backend, BackendEvent, BackendRequest } from './backend.ts'
import { openLocalBackend } from './localBackend.ts'
import { createWorkerApi, type WorkerApi } from './workerApi.ts'

export function startInProcess(
  onEvent: (event: BackendEvent) => void,
  modules: ChainModules | undefined,
): WorkerApi {
  return createWorkerApi(async ({ persist, ...request }: BackendRequest): Promise<Backend> => {
    await loadFastRecovery()
    const database = persist ? await openDiskStore(persist) : createMemoryStore()
    return openLocalBackend(database, request, onEvent, modules)
  })
}
