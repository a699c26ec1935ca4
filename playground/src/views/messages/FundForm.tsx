import { fundIsmpMessage, type IsmpMessage } from 'crossyard'
import type { ReactNode } from 'react'
import { feeUnitOf } from '../../network/devnet.ts'
import { useWithWallet } from '../../network/hooks.ts'
import { chainOf } from '../../network/places.ts'
import { AmountInput, useAmountField } from '../../ui/fields.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

export function FundForm({ message }: { message: IsmpMessage }): ReactNode {
  const field = useAmountField('1', feeUnitOf(message.sourceChainId))
  const withWallet = useWithWallet()
  const task = useTask()
  const chain = chainOf(message.sourceChainId)
  const amount = field.value
  const fund = async (amount: bigint): Promise<void> => {
    await withWallet(chain, (wallet) => fundIsmpMessage(wallet, { message, amount }))
  }
  return (
    <>
      <div className="inline-form">
        <AmountInput label="Raise the relayer's fee by" field={field} />
        <TaskButton task={task} job={amount !== undefined && (() => fund(amount))}>
          Fund
        </TaskButton>
      </div>
      <Outcome task={task} />
    </>
  )
}
