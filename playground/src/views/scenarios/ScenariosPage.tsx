import { Play } from 'lucide-react'
import type { ReactNode } from 'react'
import { useStore } from '../../lib/store.ts'
import { hasGateway } from '../../network/devnet.ts'
import { NetworkMap } from '../../parts/map/NetworkMap.tsx'
import { Empty, Page } from '../../ui/layout.tsx'
import { RunCard } from './RunCard.tsx'
import { currentRun, play } from './run.ts'
import { fishermansVeto, timeoutAndRefund } from './scripts/ismp.ts'
import { tokenToParachain } from './scripts/parachain.ts'
import { relayerRace } from './scripts/race.ts'
import { droppedMessage, firstMessage, rejectedCall } from './scripts/yar.ts'
import './scenarios.css'

const scenarios = [
  firstMessage,
  timeoutAndRefund,
  rejectedCall,
  relayerRace,
  droppedMessage,
  fishermansVeto,
  ...(hasGateway ? [tokenToParachain] : []),
]

export function ScenariosPage(): ReactNode {
  const run = useStore(currentRun)
  const isBusy = run?.state === 'running'
  return (
    <Page
      title="Scenarios"
      lead="Each runs on your network, reads its numbers from the chains, and puts your settings back."
    >
      <div className="columns scenarios">
        {' '}
        <div className="tiles">
          {scenarios.map((scenario) => (
            <button
              key={scenario.id}
              type="button"
              className="tile"
              aria-pressed={run?.scenario === scenario}
              aria-disabled={isBusy}
              onClick={({ detail }) => detail < 2 && play(scenario)}
            >
              <scenario.icon aria-hidden />
              <strong>{scenario.title}</strong>
              <small>{scenario.summary}</small>
            </button>
          ))}
        </div>
        <div className="stack">
          {run ? (
            <RunCard key={run.scenario.id} run={run} />
          ) : (
            <div className="card">
              <Empty icon={Play} title="Pick a scenario">
                Its steps appear here as they happen, and its messages move on the map.
              </Empty>
            </div>
          )}
          <NetworkMap />
        </div>
      </div>
    </Page>
  )
}
