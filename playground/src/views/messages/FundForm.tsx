import type { IsmpMessage } from 'crossyard'
import type { ReactNode } from 'react'
import { amountText } from '../../lib/format.ts'
import { feeUnitOf } from '../../network/devnet.ts'
import { feeNeed } from '../../network/feeTokens.ts'
import { useWithWallet } from '../../network/hooks.ts'
import { chainOf } from '../../network/places.ts'
import { LackNotice, useLack } from '../../parts/Lack.tsx'
import { AmountInput, usePositiveAmountField } from '../../ui/fields.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { fund } from './remedies.ts'

export function FundForm({ message }: { message: IsmpMessage }): ReactNode {
  const field = usePositiveAmountField('1', feeUnitOf(message.sourceChainId), 'fee')
  const withWallet = useWithWallet()
  const task = useTask({ name: message.id })
  const amount = field.value
  const lack = useLack([feeNeed(chainOf(message.sourceChainId), amount ?? 0n)])

  async function raise(amount: bigint): Promise<string> {
    await fund(withWallet, message, amount)
    return `Added ${amountText(amount, field.unit)}.`
  }
  return (
    <>
      <div className="inline-form">
        <AmountInput label="Raise the relayer's fee by" field={field} />
        <TaskButton task={task} job={!!amount && !lack && (() => raise(amount))}>
          Fund
        </TaskButton>
      </div>
      <LackNotice lack={lack} />
      <Outcome task={task} />
    </>
  )
}
