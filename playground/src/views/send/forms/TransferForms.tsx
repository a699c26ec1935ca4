import type { ReactNode } from 'react'
import { complete } from '../../../lib/inputs.ts'
import { AddressInput } from '../../../parts/AddressInput.tsx'
import { AmountInput, useAmountField } from '../../../ui/fields.tsx'
import { Composer } from '../Composer.tsx'
import type { Draft } from '../drafts/draft.ts'
import { coinDraft, permitDraft, sponsorIndex, type Transfer } from '../drafts/yar.ts'
import { useEnds, useRecipient } from './shared.tsx'

type TransferFormProps = { title: string; lead: string; draftOf: (transfer: Transfer) => Draft }

function TransferForm({ draftOf, ...heading }: TransferFormProps): ReactNode {
  const [ends, endsFields] = useEnds()
  const recipient = useRecipient()
  const amount = useAmountField('1', ends.to.nativeCurrency)
  const transfer = complete({ ...ends, target: recipient.value, value: amount.value })
  return (
    <Composer {...heading} draft={transfer && draftOf(transfer)}>
      {endsFields}
      <AddressInput label="Recipient" field={recipient} />
      <AmountInput label="Amount" field={amount} hint="In the destination's coin" />
    </Composer>
  )
}

export function CoinForm(): ReactNode {
  return (
    <TransferForm
      title="Coin transfer"
      lead="The relayer pays the recipient in the destination's coin, and charges your deposit on the YAR hub."
      draftOf={coinDraft}
    />
  )
}

export function PermitForm(): ReactNode {
  return (
    <TransferForm
      title="Transfer by permit"
      lead={`You sign an EIP-712 permit and send no transaction. Account ${sponsorIndex} plays the app that submits it and sends the YarTX.`}
      draftOf={permitDraft}
    />
  )
}
