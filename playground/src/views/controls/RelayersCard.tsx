import { Pause, StepForward } from 'lucide-react'
import type { ReactNode } from 'react'
import { devnet } from '../../network/devnet.ts'
import { useArePaused, useRelayers } from '../../network/hooks.ts'
import { relayerTitle } from '../../parts/map/RelayerChips.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card, Table } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

export function RelayersCard(): ReactNode {
  const arePaused = useArePaused()
  const task = useTask()
  const step = (name: string) => async (): Promise<string> =>
    `${relayerTitle(name)} ${(await devnet.relayers.step(name)) ? 'took a step' : 'had nothing to do'}.`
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
      <Loaded query={useRelayers()}>
        {(relayers) => (
          <Table label="Relayer list" columns={['Name', 'State', 'Actions']}>
            {relayers.map(({ name, stalls }) => (
              <tr key={name}>
                <td>{relayerTitle(name)}</td>
                <td>{stalls.join(' ') || (arePaused ? 'Paused' : 'Running')}</td>
                <td>
                  <TaskButton task={task} job={arePaused && step(name)} icon={StepForward}>
                    Step
                  </TaskButton>
                </td>
              </tr>
            ))}
          </Table>
        )}
      </Loaded>
      <Outcome task={task} />
    </Card>
  )
}
