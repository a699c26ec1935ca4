import { Camera, Undo2 } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Hex } from 'viem'
import { formatTime } from '../../lib/format.ts'
import { useStore } from '../../lib/store.ts'
import { devnet } from '../../network/devnet.ts'
import { Card } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { snapshots } from './snapshots.ts'

async function take(): Promise<void> {
  const snapshot = { id: await devnet.snapshot(), time: Number(await devnet.now()) }
  snapshots.set([...snapshots.get(), snapshot])
}

async function revert(id: Hex): Promise<string> {
  await devnet.revert(id)
  snapshots.set(snapshots.get().filter((snapshot) => Number(snapshot.id) < Number(id)))
  return `The network is back at snapshot ${Number(id)}.`
}

export function SnapshotsCard(): ReactNode {
  const taken = useStore(snapshots)
  const task = useTask()
  return (
    <Card
      title="Snapshots"
      lead="Chains, hubs, relayers and the clock, all at once. A revert uses up its snapshot and later ones."
    >
      {taken.length > 0 && (
        <ol className="divided">
          {taken.map(({ id, time }) => (
            <li key={id} className="heading">
              <span>
                Snapshot {Number(id)} <small>{formatTime(BigInt(time))}</small>
              </span>
              <TaskButton task={task} job={() => revert(id)} icon={Undo2}>
                Revert
              </TaskButton>
            </li>
          ))}
        </ol>
      )}
      <div className="row">
        <TaskButton task={task} job={take} icon={Camera}>
          Take a snapshot
        </TaskButton>
      </div>
      <Outcome task={task} />
    </Card>
  )
}
