import {
  decodeRevert,
  type IsmpWaitReason,
  type MessageStatus,
  type Revert,
  type YarWaitReason,
} from 'crossyard'
import type { ReactNode } from 'react'
import type { Abi } from 'viem'
import type { Unit } from '../../lib/amount.ts'
import { shorten } from '../../lib/format.ts'
import { feeUnitOf, yar } from '../../network/devnet.ts'
import { type Directory, useDirectory } from '../../network/directory.ts'
import { useRelayers, useWithWallet } from '../../network/hooks.ts'
import { amountText } from '../../parts/Amount.tsx'
import { isStuck } from '../../parts/messageText.ts'
import { Notice } from '../../ui/Notice.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { remediesFor } from './remedies.ts'

/** The SDK does not know the errors of the user's own contracts, but the playground does. */
function explain(revert: Revert, abi: Abi): string {
  const decoded = decodeRevert(revert.data, abi)
  return (decoded.errorName ? decoded : revert).description
}

function describeWait(
  wait: YarWaitReason | IsmpWaitReason,
  { abi, nameOf }: Directory,
  feeUnit: Unit,
): string {
  if (wait.reason === 'timeoutClaim')
    return 'The deadline has passed. Anyone may claim the timeout.'
  if (wait.reason === 'deposit')
    return `The hub deposit of ${nameOf(wait.payer) ?? shorten(wait.payer)} is short by ${amountText(wait.shortBy, yar.nativeCurrency)}.`
  if (wait.reason === 'unprofitable')
    return `No relayer finds its fee enough. Delivery costs ${amountText(wait.cost, feeUnit)}, and the lowest margin is ${wait.margin}%.`
  if (wait.reason !== 'callbackReverts') return wait.description
  return `The receiver reverts with ${explain(wait.revert, abi)}. It can be delivered once that changes.`
}

/** Why a message is not delivered, and what can be done about it. */
export function Situation({ status }: { status: MessageStatus }): ReactNode {
  const directory = useDirectory()
  const withWallet = useWithWallet()
  const { data: relayers = [] } = useRelayers()
  const task = useTask()
  const { waitingFor } = status

  if (status.outcome === 'unknown')
    return <Notice>A reorg or a revert took this message off its source chain.</Notice>
  if (status.protocol === 'yar' && status.revert)
    return (
      <Notice tone="bad">
        <strong>The target refused the call:</strong> {explain(status.revert, directory.abi)}. The
        gas was charged, and any coin that it carried was not.
      </Notice>
    )
  if (!waitingFor) return null

  const isUnserved =
    relayers.some(({ isPaused }) => isPaused) || !relayers.some(({ settings }) => settings)
  const needsHelp = isStuck(status) || (relayers.length > 0 && isUnserved)
  const actions = (needsHelp ? remediesFor(status) : []).map(({ label, run }) => (
    <TaskButton
      key={label}
      task={task}
      variant="primary"
      job={async () => void (await run(withWallet))}
    >
      {label}
    </TaskButton>
  ))
  return (
    <div className="stack">
      <Notice tone={isStuck(status) ? 'warn' : 'neutral'} actions={actions.length > 0 && actions}>
        {describeWait(waitingFor, directory, feeUnitOf(status.message.sourceChainId))}
      </Notice>
      <Outcome task={task} />
    </div>
  )
}
