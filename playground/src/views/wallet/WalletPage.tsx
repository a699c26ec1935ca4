import type { ReactNode } from 'react'
import { useConnection } from 'wagmi'
import { Page } from '../../ui/layout.tsx'
import { Balances } from './Balances.tsx'
import { Connection, Connectors } from './Connection.tsx'
import { Deposit } from './Deposit.tsx'
import './wallet.css'

export function WalletPage(): ReactNode {
  const { address } = useConnection()
  return (
    <Page title="Wallet">
      {address ? (
        <div className="columns">
          <div className="stack">
            <Connection address={address} />
            <Deposit address={address} />
          </div>
          <Balances address={address} />
        </div>
      ) : (
        <Connectors />
      )}
    </Page>
  )
}
