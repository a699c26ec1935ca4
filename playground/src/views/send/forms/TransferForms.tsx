import type { ReactNode } from 'react'
import { useConnection } from 'wagmi'
import { complete } from '../../../lib/inputs.ts'
import { builtInId } from '../../../network/devnet.ts'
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
  const amount = useAmountField('1', ends.to.nativeCurrency, 'amount')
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
  const { connector } = useConnection()
  const isOwnWallet = connector && connector.id !== builtInId
  const fallback = isOwnWallet
    ? ' Most wallets sign no permit for a chain that they do not know. Yours is then asked to approve the YarTX by a transaction.'
    : ''
  return (
    <TransferForm
      title="Transfer by permit"
      lead={`You sign an EIP-712 permit and send no transaction. Account ${sponsorIndex} plays the app that submits it and sends the YarTX.${fallback}`}
      draftOf={permitDraft}
    />
  )
}
