import { depositYar, getYarDeposit, withdrawYar } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import type { ReactNode } from 'react'
import type { Address } from 'viem'
import { amountText } from '../../lib/format.ts'
import { useKept } from '../../lib/kept.tsx'
import { readUncredited } from '../../network/deposits.ts'
import { alpha, chains, devnet, yar } from '../../network/devnet.ts'
import { assertFunds } from '../../network/funds.ts'
import { useRead, useWithWallet } from '../../network/hooks.ts'
import { Amount } from '../../parts/Amount.tsx'
import { ChainSelect } from '../../parts/ChainSelect.tsx'
import { LackNotice, useLack } from '../../parts/Lack.tsx'
import { AmountInput, usePositiveAmountField } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, type Task, TaskButton, useTask } from '../../ui/task.tsx'

const yarCoin = yar.nativeCurrency

export function Deposit({ address }: { address: Address }): ReactNode {
  const { data } = useRead('deposit', address, async () => ({
    credited: await getYarDeposit(devnet.client(yar.id), { address }),
    uncredited: await readUncredited(address),
  }))
  const task = useTask({ name: 'deposit' })
  return (
    <Card title="YAR hub deposit" lead="It pays for your YarTX transactions.">
      <div>
        <p className="figure">{data ? <Amount value={data.credited} unit={yarCoin} /> : '…'}</p>
        {!!data?.uncredited && (
          <small>
            {amountText(data.uncredited, yarCoin)} more is on its way. The YAR relayer credits it
            once its block is final.
          </small>
        )}
      </div>
      <PayIn task={task} />
      <Withdraw task={task} deposit={data?.credited ?? 0n} />
      <Outcome task={task} />
    </Card>
  )
}

function PayIn({ task }: { task: Task }): ReactNode {
  const [chain, setChain] = useKept<DevnetChain>('chain', alpha)
  const field = usePositiveAmountField('1', chain.nativeCurrency, 'payment')
  const withWallet = useWithWallet()
  const { value } = field
  const lack = useLack([{ chain, amount: value ?? 0n }])

  async function pay(amount: bigint): Promise<string> {
    await withWallet(chain, async (wallet) => {
      await assertFunds(wallet.account.address, [{ chain, amount }])
      await depositYar(wallet, { amount })
    })
    return `Paid in ${amountText(amount, field.unit)} on ${chain.name}.`
  }
  return (
    <>
      <div className="inline-form">
        <ChainSelect label="Pay on" options={chains} value={chain} onChange={setChain} />
        <AmountInput label="Amount" field={field} />
        <TaskButton task={task} job={!!value && !lack && (() => pay(value))}>
          Deposit
        </TaskButton>
      </div>
      <LackNotice lack={lack} />
    </>
  )
}

function Withdraw({ task, deposit }: { task: Task; deposit: bigint }): ReactNode {
  const field = usePositiveAmountField('', yarCoin, 'withdrawal')
  const withWallet = useWithWallet()
  const { value } = field
  const isTooMuch = value !== undefined && value > deposit
  const error = `The deposit holds ${amountText(deposit, yarCoin)}.`

  async function withdraw(amount: bigint): Promise<string> {
    await withWallet(yar, (wallet) => withdrawYar(wallet, { amount }))
    field.setText('')
    return `Withdrew ${amountText(amount, yarCoin)}, as coin on the YAR chain.`
  }
  return (
    <div className="inline-form">
      <AmountInput
        label="Take out"
        field={isTooMuch ? { ...field, value: undefined, error } : field}
      />
      <TaskButton task={task} job={!!value && !isTooMuch && (() => withdraw(value))}>
        Withdraw
      </TaskButton>
      <TaskButton task={task} job={deposit > 0n && (() => withdraw(deposit))}>
        Withdraw all
      </TaskButton>
    </div>
  )
}
