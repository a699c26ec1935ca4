import type { Snapshot } from 'crossyard/devnet'
import { Camera, Undo2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { cleanText } from '../../lib/amount.ts'
import { formatTime } from '../../lib/format.ts'
import { devnet } from '../../network/devnet.ts'
import { rewind } from '../../network/era.ts'
import { useRead } from '../../network/hooks.ts'
import { TextInput, useField } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { asking, Outcome, type Report, TaskButton, useTask } from '../../ui/task.tsx'

function titleOf({ id, name }: Snapshot): string {
  return name ?? `Snapshot ${Number(id)}`
}

function revert(snapshot: Snapshot): Promise<Report> {
  return rewind(async () => {
    const before = await devnet.export()
    await devnet.revert(snapshot.id)
    return {
      text: `The network is back at “${titleOf(snapshot)}”.`,
      async undo() {
        await rewind(() => devnet.import(before))
        return 'The revert is undone.'
      },
    }
  })
}

async function release(snapshot: Snapshot): Promise<string> {
  await devnet.snapshots.release(snapshot.id)
  return `Released “${titleOf(snapshot)}”.`
}

export function SnapshotsCard(): ReactNode {
  const { data: snapshots = [] } = useRead('snapshots', null, () => devnet.snapshots.list())
  const field = useField('', (text) => cleanText(text) || undefined, 'snapshotName')
  const task = useTask({ name: 'snapshots' })
  const name = field.value

  async function take(): Promise<string> {
    const id = await devnet.snapshot({ name })
    field.setText('')
    return `Took “${titleOf({ id, name })}”.`
  }
  return (
    <Card
      title="Snapshots"
      lead="Chains, hubs, relayers and the clock, all at once. A revert uses up its snapshot and later ones."
    >
      {snapshots.length > 0 && (
        <ol className="entries">
          {snapshots.map((one) => (
            <li key={one.id}>
              <div>
                <bdi>{titleOf(one)}</bdi>{' '}
                {one.time !== undefined && <small>{formatTime(one.time)}</small>}
              </div>
              <TaskButton task={task} job={() => revert(one)} icon={Undo2}>
                Revert
              </TaskButton>
              <TaskButton
                task={task}
                job={asking(`Give up the way back to “${titleOf(one)}”?`, 'Release it', () =>
                  release(one),
                )}
              >
                Release
              </TaskButton>
            </li>
          ))}
        </ol>
      )}
      <div className="inline-form">
        <TextInput label="Snapshot name" field={field} placeholder="Optional" maxLength={60} />
        <TaskButton task={task} job={take} icon={Camera}>
          Take a snapshot
        </TaskButton>
      </div>
      <Outcome task={task} />
    </Card>
  )
}
