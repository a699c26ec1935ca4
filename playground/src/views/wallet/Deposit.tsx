import { depositYar, withdrawYar } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import { useBalances } from 'crossyard/react'
import { type ReactNode, useState } from 'react'
import { alpha, chains, yar } from '../../network/devnet.ts'
import { useWithWallet } from '../../network/hooks.ts'
import { Amount } from '../../parts/Amount.tsx'
import { ChainSelect } from '../../parts/ChainSelect.tsx'
import { AmountInput, useAmountField } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

export function Deposit(): ReactNode {
  const deposit = useBalances().data?.deposit
  const [chain, setChain] = useState<DevnetChain>(alpha)
  const field = useAmountField('1', chain.nativeCurrency)
  const withWallet = useWithWallet()
  const task = useTask()
  const { value } = field

  async function pay(amount: bigint): Promise<string> {
    await withWallet(chain, (wallet) => depositYar(wallet, { amount }))
    return 'Paid in. The relayer credits it once the block is final.'
  }
  async function withdraw(): Promise<string> {
    await withWallet(yar, (wallet) => withdrawYar(wallet))
    return 'Withdrawn, as coin on the YAR chain.'
  }
  return (
    <Card
      title="YAR hub deposit"
      lead="It pays for your YarTX transactions."
      actions={
        <TaskButton task={task} job={!!deposit && withdraw}>
          Withdraw all
        </TaskButton>
      }
    >
      <p className="figure">
        {deposit === undefined ? '…' : <Amount value={deposit} unit={yar.nativeCurrency} />}
      </p>
      <div className="inline-form">
        <ChainSelect label="Pay on" options={chains} value={chain} onChange={setChain} />
        <AmountInput label="Amount" field={field} />
        <TaskButton task={task} job={value !== undefined && (() => pay(value))}>
          Deposit
        </TaskButton>
      </div>
      <Outcome task={task} />
    </Card>
  )
}
