import type { Platform } from './devnet.ts'
import { openWorkerBackend } from './workerBackend.ts'

export const browserPlatform: Platform = {
  defaultPersist: 'crossyard',
  backend:
    ({ worker }) =>
    (request, onEvent) =>
      openWorkerBackend(worker, request, onEvent),
}
