import { callYarApp, getMessages } from 'crossyard'
import type { ReactNode } from 'react'
import { type Hash, type Hex, stringify } from 'viem'
import { sendTransaction } from 'viem/actions'
import { isRead } from '../../lib/abiForm.ts'
import { titleOf } from '../../lib/abiItem.ts'
import type { DeployedContract } from '../../lib/contract.ts'
import { amountText } from '../../lib/format.ts'
import { devnet, feeToken } from '../../network/devnet.ts'
import { writeFeeToken } from '../../network/feeTokens.ts'
import { assertFunds } from '../../network/funds.ts'
import { useAddress, type Wallet } from '../../network/hooks.ts'
import type { EvmPlace } from '../../network/places.ts'
import { AbiFields, useAbiForm } from '../../parts/AbiFields.tsx'
import { TransactionLink } from '../../parts/links.tsx'
import { MessageList } from '../../parts/MessageRow.tsx'
import { Result } from '../../parts/Value.tsx'
import { AmountInput, useAmountField } from '../../ui/fields.tsx'
import { Outcome, type Report, TaskButton, useTask } from '../../ui/task.tsx'
import { type Callable, calldataOf, returnsYarTx } from './callables.ts'
import { findLackingAllowance, isIsmpApp } from './ismpFees.ts'
import { reportRefusal } from './refusal.tsx'
import { suggestions } from './suggestions.ts'
import { useTransact } from './transact.ts'

type CallFormProps = { contract: DeployedContract; place: EvmPlace; item: Callable }

export function CallForm({ contract, place, item }: CallFormProps): ReactNode {
  const { address } = contract
  const { chain } = place
  const account = useAddress()
  const form = useAbiForm(item.inputs, suggestions(chain, account))
  const coin = useAmountField('0', chain.nativeCurrency, 'coin')
  const transact = useTransact()
  const isPayable = item.stateMutability === 'payable'
  const value = (isPayable && coin.value) || 0n
  const args = isPayable && coin.error ? undefined : form.args
  // What was read is true only of the arguments that it was read with.
  const subject = stringify([chain.id, address, titleOf(item), isRead(item) && form.entries])
  const task = useTask({ name: 'call', subject })

  async function simulate(data: Hex): Promise<Hex> {
    return (await devnet.client(chain.id).call({ account, to: address, data, value })).data ?? '0x'
  }

  async function read(data: Hex): Promise<ReactNode> {
    const result = await simulate(data)
    if (result === '0x') return 'It returned nothing.'
    return <Result place={place} contract={address} call={{ item }} data={result} />
  }

  /** Allows an ISMP app the fee that it would take from the caller. Resolves with that, if any. */
  async function allowFee(data: Hex): Promise<bigint | undefined> {
    const amount = await findLackingAllowance(chain, { from: account, to: address, data, value })
    if (!amount) return undefined
    await assertFunds(account, [{ chain, token: chain.contracts.feeToken.address, amount }])
    await transact(place, (wallet) => writeFeeToken(wallet, 'approve', [address, amount]))
    // It may take more than one fee.
    return (await allowFee(data)) ?? amount
  }

  async function submit(wallet: Wallet, data: Hex): Promise<Hash> {
    if (!returnsYarTx(item)) {
      // An own wallet would be asked to sign what cannot succeed.
      await simulate(data)
      return sendTransaction(wallet, { to: address, data, value })
    }
    // The SDK prices the YarTX, and sees to the deposit and the allowance.
    const call = { address, abi: [item], functionName: item.name, args, value }
    return (await callYarApp(wallet, call)).transactionHash
  }

  async function write(data: Hex): Promise<ReactNode> {
    await assertFunds(account, [{ chain, amount: value }])
    const allowed = isIsmpApp(contract) && (await allowFee(data))
    const hash = await transact(place, (wallet) => submit(wallet, data))
    const messages = await getMessages(devnet.clients, { hash })
    return (
      <>
        Mined in <TransactionLink place={place} hash={hash} />
        {allowed ? `, after you allowed ${contract.name} ${amountText(allowed, feeToken)}.` : '.'}
        {messages.length > 0 && <MessageList messages={messages} />}
      </>
    )
  }

  function run(args: unknown[]): Promise<ReactNode | Report> {
    const job = isRead(item) ? read : write
    return job(calldataOf(item, args)).catch((error) =>
      reportRefusal({ ...contract, place }, error),
    )
  }

  return (
    <>
      <AbiFields {...form} />
      {isPayable && <AmountInput label="Coin to send along" field={coin} />}
      <TaskButton task={task} job={args && (() => run(args))}>
        {isRead(item) ? 'Read' : 'Send the transaction'}
      </TaskButton>
      <Outcome task={task} />
    </>
  )
}
