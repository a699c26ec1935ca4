'use client'

import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
import { useMessageStatus, useSendYarTx } from 'crossyard/react'
import { wagmiDevnet } from 'crossyard/wagmi'
import { useState } from 'react'
import { createConfig, useConnect, useConnection, WagmiProvider } from 'wagmi'

const { devnet, chains, transports, connectors } = wagmiDevnet({ persist: 'next-app' })
const config = createConfig({ chains, transports, connectors, ssr: true })

export function App() {
  const [queryClient] = useState(() => new QueryClient())
  return (
    <WagmiProvider config={config}>
      <QueryClientProvider client={queryClient}>
        <Send />
      </QueryClientProvider>
    </WagmiProvider>
  )
}

function Send() {
  const { isConnected } = useConnection()
  const connect = useConnect()
  const send = useSendYarTx()
  const status = useMessageStatus({ message: send.data })
  const transfer = {
    targetChain: devnet.chains.beta,
    target: devnet.accounts[1].address,
    value: 1n,
  }
  return (
    <main>
      <button type="button" onClick={() => connect.mutate({ connector: config.connectors[0] })}>
        Connect
      </button>
      <button type="button" disabled={!isConnected} onClick={() => send.mutate(transfer)}>
        Send coin
      </button>
      <output>{send.error?.message ?? status.data?.outcome ?? 'nothing sent'}</output>
    </main>
  )
}
