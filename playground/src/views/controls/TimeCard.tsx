import { useNetworkQuery } from 'crossyard/react'
import { FastForward } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatTime, plural } from '../../lib/format.ts'
import { parseInteger } from '../../lib/inputs.ts'
import { useKept } from '../../lib/kept.tsx'
import { devnet } from '../../network/devnet.ts'
import { Select, TextInput, useField } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

const secondsIn = { second: 1n, minute: 60n, hour: 3600n, day: 86_400n }

type TimeUnit = keyof typeof secondsIn

export function TimeCard(): ReactNode {
  const { data: now } = useNetworkQuery({
    name: 'now',
    read: () => devnet.now(),
    query: { refetchInterval: 1000 },
  })
  const field = useField('1', (text) => parseInteger(text, 1n, 1_000_000n), 'skip')
  const [unit, setUnit] = useKept<TimeUnit>('timeUnit', 'hour')
  const task = useTask()
  const count = field.value

  async function skip(count: bigint): Promise<string> {
    await devnet.increaseTime(count * secondsIn[unit])
    return `Skipped ${plural(count, unit)} on every chain.`
  }
  return (
    <Card title="Time" lead={now ? formatTime(now) : '…'}>
      <div className="inline-form">
        <TextInput label="Skip" field={field} inputMode="numeric" />
        <Select
          label="Unit"
          options={Object.keys(secondsIn) as TimeUnit[]}
          value={unit}
          onChange={setUnit}
          nameOf={(name) => `${name}s`}
        />
        <TaskButton task={task} job={!!count && (() => skip(count))} icon={FastForward}>
          Skip time
        </TaskButton>
      </div>
      <Outcome task={task} />
    </Card>
  )
}
