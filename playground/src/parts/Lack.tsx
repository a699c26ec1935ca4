import { Droplet } from 'lucide-react'
import type { ReactNode } from 'react'
import { isPoured, pour } from '../network/faucet.ts'
import { findLack, type Lack, type Need } from '../network/funds.ts'
import { useAddress, useRead } from '../network/hooks.ts'
import { Notice } from '../ui/Notice.tsx'
import { Outcome, TaskButton, useTask } from '../ui/task.tsx'

/** What the account lacks of `needs`. */
export function useLack(needs: Need[]): Lack | undefined {
  const owner = useAddress()
  const lack = useRead('lack', [owner, needs], async () => (await findLack(owner, needs)) ?? null)
  return lack.data ?? undefined
}

export function LackNotice({ lack }: { lack: Lack | undefined }): ReactNode {
  return lack && <WithFaucet lack={lack} />
}

function WithFaucet({ lack }: { lack: Lack }): ReactNode {
  const owner = useAddress()
  const task = useTask({ name: 'faucet' })
  const faucet = isPoured(lack.need) && (
    <TaskButton task={task} job={async () => void (await pour(owner))} icon={Droplet}>
      Use the faucet
    </TaskButton>
  )
  return (
    <>
      <Notice tone="bad" actions={faucet}>
        {lack.text}
      </Notice>
      <Outcome task={task} />
    </>
  )
}
