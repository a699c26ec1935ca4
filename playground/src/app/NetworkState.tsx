import { deleteDevnet } from 'crossyard/devnet'
import { Footprints, Play } from 'lucide-react'
import type { ReactNode } from 'react'
import { useLocation } from 'wouter'
import { formatList } from '../lib/format.ts'
import { devnet, persist } from '../network/devnet.ts'
import { useRead, useRelayers } from '../network/hooks.ts'
import { describePaused, relayerTitle } from '../network/relayers.ts'
import { Button } from '../ui/Button.tsx'
import { Page } from '../ui/layout.tsx'
import { ErrorNotice, Notice } from '../ui/Notice.tsx'
import { asking, Outcome, type Report, TaskButton, useTask } from '../ui/task.tsx'

async function startOver(): Promise<void> {
  await devnet.close()
  await deleteDevnet(persist)
  location.reload()
}

/** Shows the views at once, and takes their place only if the network fails. */
export function NetworkGate({ children }: { children: ReactNode }): ReactNode {
  const { error } = useRead('id', null, () => devnet.id())
  const task = useTask()
  if (!error) return children
  const question = 'Delete every block, message, contract and source of it?'
  return (
    <Page title="The network is not running" lead="What it has stored is still in this browser.">
      <ErrorNotice error={error} />
      <div className="row">
        <Button variant="primary" onClick={() => location.reload()}>
          Reload
        </Button>
        <TaskButton task={task} job={asking(question, 'Delete', startOver)} variant="danger">
          Delete it and start over
        </TaskButton>
      </div>
      <Outcome task={task} />
    </Page>
  )
}

export function PausedBanner(): ReactNode {
  const { data: relayers = [] } = useRelayers()
  const paused = relayers.filter(({ isPaused }) => isPaused)
  const task = useTask({ subject: `${useLocation()[0]} ${paused.length}` })
  if (paused.length === 0) return null

  async function step(): Promise<Report> {
    const moved = []
    for (const { name } of paused) if (await devnet.relayers.step(name)) moved.push(name)
    const text = `${formatList(moved.map(relayerTitle))} took a step.`
    return { tone: 'neutral', text: moved.length > 0 ? text : 'There was nothing to do.' }
  }
  const actions = (
    <>
      <TaskButton task={task} job={step} icon={Footprints} isRepeatable>
        Step
      </TaskButton>
      <TaskButton task={task} job={() => devnet.relayers.resume()} icon={Play}>
        Resume
      </TaskButton>
    </>
  )
  const areAll = paused.length === relayers.length
  return (
    <div className="banner">
      <Notice tone="warn" actions={actions}>
        <strong>{areAll ? 'Relayers are paused.' : describePaused(paused)}</strong>{' '}
        {areAll ? 'Messages wait where they are.' : 'The others run.'}
      </Notice>
      <Outcome task={task} />
    </div>
  )
}
