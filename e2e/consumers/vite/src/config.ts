import { wagmiDevnet } from 'crossyard/wagmi'
import { createConfig } from 'wagmi'
import { devnetOptions } from './network'

const ownWorker = (): Worker =>
  new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' })

export const { devnet, wallet, chains, transports, connectors } = wagmiDevnet({
  ...devnetOptions,
  announce: true,
  worker: location.search.includes('own-worker') ? ownWorker : undefined,
})

export const config = createConfig({ chains, transports, connectors })
