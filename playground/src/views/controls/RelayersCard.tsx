import type { RelayerReport } from 'crossyard/devnet'
import { Footprints, Pause, Play } from 'lucide-react'
import type { ReactNode } from 'react'
import { devnet } from '../../network/devnet.ts'
import { useRelayers } from '../../network/hooks.ts'
import { relayerTitle, resume, stateOf } from '../../network/relayers.ts'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card } from '../../ui/layout.tsx'
import { Badge } from '../../ui/Notice.tsx'
import { Outcome, type Task, TaskButton, useTask } from '../../ui/task.tsx'

export function RelayersCard(): ReactNode {
  const relayers = useRelayers()
  const arePaused = relayers.data?.every(({ isPaused }) => isPaused)
  const task = useTask()
  return (
    <Card
      title="Relayers"
      lead="Pause them to take a message through one step at a time."
      actions={
        <TaskButton task={task} job={!arePaused && (() => devnet.relayers.pause())} icon={Pause}>
          Pause all
        </TaskButton>
      }
    >
      <Loaded query={relayers}>
        {(relayers) => (
          <ul className="entries">
            {relayers.map((relayer) => (
              <Relayer key={relayer.name} relayer={relayer} task={task} />
            ))}
          </ul>
        )}
      </Loaded>
      <Outcome task={task} />
    </Card>
  )
}

function Relayer({ relayer, task }: { relayer: RelayerReport; task: Task }): ReactNode {
  const { name, isPaused, stalls, queue } = relayer
  const { label, tone } = stateOf(relayer)
  const title = relayerTitle(name)
  const toggle = isPaused ? 'Resume' : 'Pause'

  async function step(): Promise<string> {
    return `${title} ${(await devnet.relayers.step(name)) ? 'took a step' : 'had nothing to do'}.`
  }
  return (
    <li>
      <div>
        {title} <Badge tone={tone}>{label}</Badge>{' '}
        {queue.length > 0 && <small>{queue.length} queued</small>}
        {stalls.map((stall) => (
          <p key={stall}>
            <small>{stall}</small>
          </p>
        ))}
      </div>
      <TaskButton
        task={task}
        job={() => (isPaused ? resume([name]) : devnet.relayers.pause(name))}
        icon={isPaused ? Play : Pause}
        aria-label={`${toggle} ${title}`}
      >
        {toggle}
      </TaskButton>
      <TaskButton
        task={task}
        job={isPaused && step}
        icon={Footprints}
        aria-label={`Step ${title}`}
        isRepeatable
      >
        Step
      </TaskButton>
    </li>
  )
}
