import type { ReactNode } from 'react'
import { Loaded } from '../../ui/Loaded.tsx'
import { Page } from '../../ui/layout.tsx'
import { CallCard } from './CallCard.tsx'
import { DeployCard } from './DeployCard.tsx'
import { SourceCard } from './SourceCard.tsx'
import { useBuilds } from './useBuilds.ts'
import { useCallTarget } from './useCallTarget.ts'
import { type Source, useSource } from './useSource.ts'
import './contracts.css'

export default function ContractsPage(): ReactNode {
  return (
    <Page
      title="Contracts"
      lead="Your own Solidity runs here unchanged. It can import Crossyard, OpenZeppelin and Hyperbridge."
    >
      <Loaded query={useSource()}>{(source) => <Cards source={source} />}</Loaded>
    </Page>
  )
}

function Cards({ source }: { source: Source }): ReactNode {
  const builds = useBuilds(source)
  const target = useCallTarget()
  return (
    <>
      <SourceCard source={source} builds={builds} />
      <div className="columns">
        <DeployCard source={source} builds={builds} onDeployed={target.choose} />
        <CallCard target={target} />
      </div>
    </>
  )
}
