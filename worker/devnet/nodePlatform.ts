import { openDiskStore } from '../store/diskStore.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import type { Platform } from './devnet.ts'

export const nodePlatform: Platform = {
  defaultPersist: false,
  backend:
    ({ modules }) =>
    async ({ persist, ...request }, onEvent) => {
      // Loaded on demand: a server that only renders a dApp never needs the EVM.
      const [{ openLocalBackend }] = await Promise.all([
        import('./localBackend.ts'),
        import('../utils/fastRecovery.ts').then(({ loadFastRecovery }) => loadFastRecovery()),
      ])
      const database = persist ? await openDiskStore(persist) : createMemoryStore()
      return openLocalBackend(database, request, onEvent, modules)
    },
}
