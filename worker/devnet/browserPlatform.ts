import type { Platform } from './devnet.ts'
import { explainRefusal } from './storageObstacle.ts'
import { findTestHost, hostedBackend } from './testHost.ts'
import { openWorkerBackend } from './workerBackend.ts'

export const browserPlatform: Platform = {
  defaultPersist: 'crossyard',
  backend({ worker }) {
    const host = findTestHost()
    if (host) return hostedBackend(host)
    return (request, onEvent) => openWorkerBackend(worker, request, onEvent).catch(explainRefusal)
  },
}
