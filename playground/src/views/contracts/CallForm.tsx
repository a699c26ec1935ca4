import { callYarApp, getMessages, type Message } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import { type ReactNode, useState } from 'react'
import type { AbiFunction, Hash } from 'viem'
import { writeContract } from 'viem/actions'
import { isRead } from '../../lib/abiForm.ts'
import type { DeployedContract } from '../../lib/contract.ts'
import { byName } from '../../lib/decode.ts'
import { devnet } from '../../network/devnet.ts'
import { useDirectory } from '../../network/directory.ts'
import { useAddress, useWithWallet, type Wallet } from '../../network/hooks.ts'
import { placeOf } from '../../network/places.ts'
import { AbiFields, useAbiForm } from '../../parts/AbiFields.tsx'
import { TransactionLink } from '../../parts/links.tsx'
import { MessageList } from '../../parts/MessageRow.tsx'
import { Value } from '../../parts/Value.tsx'
import { AmountInput, useAmountField } from '../../ui/fields.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { suggestions } from './suggestions.ts'

type CallFormProps = { contract: DeployedContract; chain: DevnetChain; item: AbiFunction }

function returnsYarTx({ outputs: [output] }: AbiFunction): boolean {
  return output?.internalType === 'struct YarLib.YarTX'
}

export function CallForm({ contract: { address }, chain, item }: CallFormProps): ReactNode {
  const account = useAddress()
  const form = useAbiForm(item.inputs, suggestions(chain, account))
  const coin = useAmountField('0', chain.nativeCurrency)
  const [messages, setMessages] = useState<Message[]>([])
  const withWallet = useWithWallet()
  const task = useTask()
  const place = placeOf(chain.id)
  // A revert may come from any contract that this one calls.
  const errors = useDirectory().abi.filter(({ type }) => type === 'error')
  const call = { address, abi: [item, ...errors], functionName: item.name, args: form.args }

  async function read(): Promise<ReactNode> {
    const result = await devnet.client(chain.id).readContract({ ...call, account })
    const value = item.outputs.length === 1 ? result : byName(item.outputs, [result].flat())
    return <Value place={place} value={value} />
  }

  async function submit(wallet: Wallet): Promise<Hash> {
    const request = { ...call, value: coin.value }
    // The SDK then prices the YarTX, and sees to the deposit and the allowance.
    if (returnsYarTx(item)) return (await callYarApp(wallet, request)).transactionHash
    return writeContract(wallet, request)
  }

  async function write(): Promise<ReactNode> {
    const hash = await withWallet(chain, submit)
    setMessages(await getMessages(devnet.clients, { hash }))
    return (
      <>
        Mined in <TransactionLink place={place} hash={hash} />.
      </>
    )
  }

  return (
    <>
      <AbiFields {...form} />
      {item.stateMutability === 'payable' && (
        <AmountInput label="Coin to send along" field={coin} />
      )}
      <TaskButton task={task} job={form.args && !coin.error && (isRead(item) ? read : write)}>
        {isRead(item) ? 'Read' : 'Send the transaction'}
      </TaskButton>
      <Outcome task={task} />
      {messages.length > 0 && <MessageList messages={messages} />}
    </>
  )
}
