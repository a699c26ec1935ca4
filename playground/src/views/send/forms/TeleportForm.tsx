import { type ReactNode, useState } from 'react'
import { complete } from '../../../lib/inputs.ts'
import { ismpChains, para } from '../../../network/devnet.ts'
import { assets, balanceOf, yard } from '../../../network/gateway.ts'
import { useAddress, useRead } from '../../../network/hooks.ts'
import { AddressInput, useAddressField } from '../../../parts/AddressInput.tsx'
import { amountText } from '../../../parts/Amount.tsx'
import { AmountInput, Select, useAmountField } from '../../../ui/fields.tsx'
import { Composer } from '../Composer.tsx'
import { teleportDraft } from '../drafts/teleport.ts'
import { useEnds, useTerms } from './shared.tsx'

export function TeleportForm(): ReactNode {
  const [ends, endsFields] = useEnds(ismpChains, para)
  const [terms, termsFields] = useTerms(ends)
  const { from } = ends
  const owner = useAddress()
  const [asset, setAsset] = useState(yard)
  const { data: holding } = useRead('holding', [asset.symbol, from, owner], async () =>
    amountText(await balanceOf(asset, from, owner), asset),
  )
  const amount = useAmountField('100', asset)
  const recipient = useAddressField(owner)
  const teleport = complete({ ...ends, asset, amount: amount.value, recipient: recipient.value })

  return (
    <Composer
      title="Token teleport"
      lead="The gateway locks or releases a token on its home chain, and mints or burns it on any other. A timeout gives it back."
      draft={teleport && terms && teleportDraft({ ...teleport, ...terms })}
    >
      {endsFields}
      <Select
        label="Token"
        options={assets}
        value={asset}
        onChange={setAsset}
        nameOf={({ symbol, home }) => `${symbol} (from ${home.name})`}
      />
      <AmountInput label="Amount" field={amount} hint={holding && `You hold ${holding}`} />
      <AddressInput label="Recipient" field={recipient} />
      {termsFields}
    </Composer>
  )
}
