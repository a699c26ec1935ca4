import type { ReactNode } from 'react'
import { Page } from '../../ui/layout.tsx'
import { BlocksCard } from './BlocksCard.tsx'
import { DataCard } from './DataCard.tsx'
import { ForkCard } from './ForkCard.tsx'
import { MarketCard } from './MarketCard.tsx'
import { RelayersCard } from './RelayersCard.tsx'
import { SnapshotsCard } from './SnapshotsCard.tsx'
import { TimeCard } from './TimeCard.tsx'
import { ValidatorsCard } from './ValidatorsCard.tsx'
import { VersionCard } from './VersionCard.tsx'
import './controls.css'

export function ControlsPage(): ReactNode {
  return (
    <Page
      title="Controls"
      lead="Stop the network, wind it forward or back, and break it on purpose."
    >
      <div className="columns">
        <div className="stack">
          <RelayersCard />
          <MarketCard />
          <ValidatorsCard />
        </div>
        <div className="stack">
          <TimeCard />
          <BlocksCard />
          <SnapshotsCard />
          <DataCard />
          <VersionCard />
        </div>
      </div>
      <ForkCard />
    </Page>
  )
}
