import * as v from 'valibot'
import { formatTime } from '../../lib/format.ts'
import { devnet, persist } from '../../network/devnet.ts'

const earlierKey = `playground.${persist}.snapshots`

const earlierSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.array(v.object({ id: v.string(), time: v.pipe(v.number(), v.integer()) })),
)

/** The first release kept the times of snapshots in localStorage. They become their names. */
export async function carryOverSnapshots(): Promise<void> {
  const earlier = v.safeParse(earlierSchema, localStorage.getItem(earlierKey))
  if (!earlier.success) return
  for (const { id, name } of await devnet.snapshots.list()) {
    const taken = earlier.output.find((one) => one.id === id)
    if (taken && name === undefined)
      await devnet.snapshots.rename(id, `Snapshot ${Number(id)}, ${formatTime(BigInt(taken.time))}`)
  }
  localStorage.removeItem(earlierKey)
}
