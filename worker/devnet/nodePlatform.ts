import type { Platform } from './devnet.ts'
import { fromOutcome } from './wire.ts'

export const nodePlatform: Platform = {
  defaultPersist: false,
  backend:
    ({ modules }) =>
    async (request, onEvent) => {
      // Loaded on demand: a server that only renders a dApp never needs the EVM.
      const { startInProcess } = await import('./inProcess.ts')
      const api = startInProcess(onEvent, modules)
      fromOutcome(await api.open(request))
      return {
        call: async (target, call) => fromOutcome(await api.call(target, call)),
        close: async () => fromOutcome(await api.close()),
      }
    },
}
