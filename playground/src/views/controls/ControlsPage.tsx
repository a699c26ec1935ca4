import type { ReactNode } from 'react'
import { Page } from '../../ui/layout.tsx'
import { BlocksCard } from './BlocksCard.tsx'
import { DataCard } from './DataCard.tsx'
import { ForkCard } from './ForkCard.tsx'
import { RelayersCard } from './RelayersCard.tsx'
import { SnapshotsCard } from './SnapshotsCard.tsx'
import { TimeCard } from './TimeCard.tsx'
import { ValidatorsCard } from './ValidatorsCard.tsx'
import { VersionCard } from './VersionCard.tsx'

export function ControlsPage(): ReactNode {
  return (
    <Page
      title="Controls"
      lead="Stop the network, wind it forward or back, and break it on purpose."
    >
      <RelayersCard />
      <div className="columns">
        <div className="stack">
          <TimeCard />
          <BlocksCard />
          <ValidatorsCard />
        </div>
        <div className="stack">
          <SnapshotsCard />
          <DataCard />
          <VersionCard />
        </div>
      </div>
      <ForkCard />
    </Page>
  )
}
