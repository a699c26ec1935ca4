import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { WagmiProvider } from 'wagmi'
import { Router } from 'wouter'
import { useHashLocation } from 'wouter/use-hash-location'
import { App } from './app/App.tsx'
import { wagmiConfig } from './network/devnet.ts'
import { carryOverSnapshots } from './views/controls/snapshots.ts'
import { watchLoans } from './views/scenarios/settings.ts'

watchLoans()
// If the network is down, the shell says so, and the next start tries again.
carryOverSnapshots().catch(() => {})

// The network is in the page, so being offline stops nothing.
const policy = { networkMode: 'always', retry: false } as const
const queryClient = new QueryClient({ defaultOptions: { queries: policy, mutations: policy } })

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <WagmiProvider config={wagmiConfig}>
      <QueryClientProvider client={queryClient}>
        <Router hook={useHashLocation}>
          <App />
        </Router>
      </QueryClientProvider>
    </WagmiProvider>
  </StrictMode>,
)
