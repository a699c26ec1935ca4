import type { ReactNode } from 'react'
import type { Contract } from '../../lib/contract.ts'
import { createStore, useStore } from '../../lib/store.ts'
import { Page } from '../../ui/layout.tsx'
import { CallCard } from './CallCard.tsx'
import { DeployCard } from './DeployCard.tsx'
import { SourceCard } from './SourceCard.tsx'
import './contracts.css'

const built = createStore<Contract[]>([])

export default function ContractsPage(): ReactNode {
  return (
    <Page
      title="Contracts"
      lead="Your own Solidity runs here unchanged. It can import Crossyard, OpenZeppelin and Hyperbridge."
    >
      <div className="columns wide-first">
        <SourceCard onContracts={built.set} />
        <div className="stack">
          <DeployCard contracts={useStore(built)} />
          <CallCard />
        </div>
      </div>
    </Page>
  )
}
