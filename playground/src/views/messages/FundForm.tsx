import { fundIsmpMessage, type IsmpMessage } from 'crossyard'
import type { ReactNode } from 'react'
import { feeToken } from '../../network/devnet.ts'
import { useWithWallet } from '../../network/hooks.ts'
import { placeOf } from '../../network/places.ts'
import { AmountInput, useAmountField } from '../../ui/fields.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

export function FundForm({ message }: { message: IsmpMessage }): ReactNode {
  const field = useAmountField('1', feeToken)
  const withWallet = useWithWallet()
  const task = useTask()
  const { chain } = placeOf(message.sourceChainId)
  const amount = field.value
  if (!chain) return null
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
