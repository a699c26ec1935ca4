import type { ReactNode } from 'react'
import { type Address, type Chain, toFunctionSignature } from 'viem'
import { functionsOf, isRead } from '../../../lib/abiForm.ts'
import { complete, parseSignature } from '../../../lib/inputs.ts'
import { keep, useKept } from '../../../lib/kept.tsx'
import { alpha, beta } from '../../../network/devnet.ts'
import { useDirectory } from '../../../network/directory.ts'
import { guestbook } from '../../../network/samples.ts'
import { AbiFields, useAbiForm } from '../../../parts/AbiFields.tsx'
import { AddressInput, useAddressField } from '../../../parts/AddressInput.tsx'
import { FunctionSelect } from '../../../parts/FunctionSelect.tsx'
import { AmountInput, TextInput, useAmountField, useField } from '../../../ui/fields.tsx'
import { Composer } from '../Composer.tsx'
import { callDraft } from '../drafts/yar.ts'
import { useEnds } from './shared.tsx'

/** Makes the form's next visit find this contract in it. */
export function aimCallForm(to: Chain, contract: Address): void {
  keep('send/call/ends', { from: to === alpha ? beta : alpha, to })
  keep('send/call/contract', contract)
}

export function CallForm(): ReactNode {
  const [ends, endsFields] = useEnds()
  const target = useAddressField(guestbook.address, 'contract')
  const known = useDirectory().contracts.find(({ address }) => address === target.value)
  const writes = functionsOf(known?.abi ?? []).filter((item) => !isRead(item))
  const [chosen, setChosen] = useKept<string>('function')
  const listed = writes.find((item) => toFunctionSignature(item) === chosen) ?? writes[0]
  const signature = useField('', parseSignature, 'signature')
  const item = listed ?? signature.value
  const form = useAbiForm(item?.inputs ?? [], ({ name }) => (name === 'note' ? 'Hello' : undefined))
  const coin = useAmountField('0', ends.to.nativeCurrency, 'coin')
  const isPayable = item?.stateMutability === 'payable'
  const value = isPayable ? coin.value : 0n
  const call = complete({ ...ends, target: target.value, item, args: form.args, value })

  return (
    <Composer
      title="Contract call"
      lead="YarResponse makes the call on the destination. Contracts that you deploy here bring their ABIs."
      draft={call && callDraft(call)}
    >
      {endsFields}
      <AddressInput label="Contract" field={target} />
      {listed ? (
        <FunctionSelect
          options={writes}
          value={listed}
          onChange={(one) => setChosen(toFunctionSignature(one))}
        />
      ) : (
        <TextInput label="Function" field={signature} className="mono" />
      )}
      <AbiFields {...form} />
      {isPayable && <AmountInput label="Coin to send along" field={coin} />}
    </Composer>
  )
}
