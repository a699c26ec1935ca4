import { getMessageStatus, type MessageStatus, type YarMessageStatus } from 'crossyard'
import { useNetworkQuery } from 'crossyard/react'
import type { ReactNode } from 'react'
import { devnet } from '../../network/devnet.ts'
import { useDirectory } from '../../network/directory.ts'
import { useAddress, useRelayers, useWithWallet } from '../../network/hooks.ts'
import { resume } from '../../network/relayers.ts'
import { isStuck } from '../../parts/messageText.ts'
import { Refusal } from '../../parts/Refusal.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { findHoldUp } from './holdUp.ts'
import { adviseOn } from './remedies.ts'
import { firstTransferOf, StrandedTransfer } from './StrandedTransfer.tsx'
import { describeWait } from './waitText.ts'

/** Why a message is not delivered, and what can be done about it. */
export function Situation({ status }: { status: MessageStatus }): ReactNode {
  if (status.outcome === 'unknown')
    return <Notice>A reorg or a revert took this message off its source chain.</Notice>
  if (status.protocol === 'yar' && status.revert) return <Rejection {...status} />
  return <Wait status={status} />
}

function Rejection({ message, revert }: YarMessageStatus): ReactNode {
  const transfer = firstTransferOf(message)
  return (
    <div className="stack">
      <Notice tone="bad">
        <strong>The target refused the call:</strong>{' '}
        {revert && <Refusal yarTx={message.yarTx} revert={revert} />} The gas was charged
        {message.yarTx.value > 0n && ', and the coin that it carried was not'}.
      </Notice>
      {transfer && <StrandedTransfer message={transfer} />}
    </div>
  )
}

function Wait({ status }: { status: MessageStatus }): ReactNode {
  const { message, waitingFor } = status
  const directory = useDirectory()
  const withWallet = useWithWallet()
  const owner = useAddress()
  const { data: relayers } = useRelayers()
  const holdUp = relayers && findHoldUp(status, relayers)
  const subject = waitingFor?.description
  const task = useTask({ name: message.id, subject })
  const { data: advice } = useNetworkQuery({
    name: 'advice',
    inputs: [message.id, subject, owner],
    read: () => adviseOn(status, owner),
    enabled: !!waitingFor && (isStuck(status) || !!holdUp),
  })
  if (!waitingFor) return null

  /** What is on the screen may be behind the network, so it is worked out again. */
  async function apply(kind: string): Promise<ReactNode> {
    const { remedies } = await adviseOn(await getMessageStatus(devnet.clients, { message }), owner)
    const remedy = remedies.find((one) => one.kind === kind)
    return remedy ? ((await remedy.run(withWallet)) ?? undefined) : 'That is done already.'
  }
  // An approval shows only once the relayer has told the hub.
  const isApplied = waitingFor.reason === 'allowance' && task.result && 'text' in task.result
  const remedies = (isStuck(status) || holdUp) && !isApplied ? (advice?.remedies ?? []) : []
  const actions = remedies.map(({ kind, label }) => (
    <TaskButton key={kind} task={task} variant="primary" job={() => apply(kind)}>
      {label}
    </TaskButton>
  ))
  if (holdUp?.paused.length)
    actions.push(
      <TaskButton key="resume" task={task} job={() => resume(holdUp.paused)}>
        Resume {holdUp.paused.length === 1 ? 'it' : 'them'}
      </TaskButton>,
    )
  return (
    <div className="stack">
      <Notice tone={isStuck(status) ? 'warn' : 'neutral'} actions={actions.length > 0 && actions}>
        {[describeWait(waitingFor, message, directory), advice?.note, holdUp?.text].join(' ')}
      </Notice>
      <Outcome task={task} />
    </div>
  )
}
