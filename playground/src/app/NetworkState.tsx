import { deleteDevnet } from 'crossyard/devnet'
import { Play, StepForward } from 'lucide-react'
import type { ReactNode } from 'react'
import { devnet, persist } from '../network/devnet.ts'
import { useArePaused, useRead } from '../network/hooks.ts'
import { Button } from '../ui/Button.tsx'
import { Page } from '../ui/layout.tsx'
import { ErrorNotice, Notice } from '../ui/Notice.tsx'
import { Outcome, TaskButton, useTask } from '../ui/task.tsx'

/** Shows the views at once, and takes their place only if the network fails. */
export function NetworkGate({ children }: { children: ReactNode }): ReactNode {
  const { error } = useRead('id', null, () => devnet.id())
  const task = useTask()
  if (!error) return children

  async function startOver(): Promise<void> {
    await devnet.close()
    await deleteDevnet(persist)
    location.reload()
  }
  return (
    <Page title="The network is not running" lead="What it has stored is still in this browser.">
      <ErrorNotice error={error} />
      <div className="row">
        <Button variant="primary" onClick={() => location.reload()}>
          Reload
        </Button>
        <TaskButton task={task} job={startOver} variant="danger">
          Delete it and start over
        </TaskButton>
      </div>
      <Outcome task={task} />
    </Page>
  )
}

export function PausedBanner(): ReactNode {
  const task = useTask()
  if (!useArePaused()) return null
  const actions = (
    <>
      <TaskButton
        task={task}
        job={async () => void (await devnet.relayers.step())}
        icon={StepForward}
      >
        Step
      </TaskButton>
      <TaskButton task={task} job={() => devnet.relayers.resume()} icon={Play}>
        Resume
      </TaskButton>
    </>
  )
  return (
    <>
      <Notice tone="warn" actions={actions}>
        <strong>Relayers are paused.</strong> Messages wait where they are.
      </Notice>
      <Outcome task={task} />
    </>
  )
}
