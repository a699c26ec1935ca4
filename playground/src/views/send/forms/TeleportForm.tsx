import type { ReactNode } from 'react'
import { amountText } from '../../../lib/format.ts'
import { complete } from '../../../lib/inputs.ts'
import { useKept } from '../../../lib/kept.tsx'
import { ismpChains, para } from '../../../network/devnet.ts'
import { assets, balanceOf, yard } from '../../../network/gateway.ts'
import { useAddress, useRead } from '../../../network/hooks.ts'
import { AddressInput, useAddressField } from '../../../parts/AddressInput.tsx'
import { AmountInput, Select, usePositiveAmountField } from '../../../ui/fields.tsx'
import { Composer } from '../Composer.tsx'
import { teleportDraft } from '../drafts/teleport.ts'
import { useEnds, useTerms } from './shared.tsx'

export function TeleportForm(): ReactNode {
  const [ends, endsFields] = useEnds(ismpChains, para)
  const [terms, termsFields] = useTerms(ends)
  const { from } = ends
  const owner = useAddress()
  const [asset, setAsset] = useKept('asset', yard)
  const { data: holding } = useRead('holding', [asset.symbol, from, owner], async () =>
    amountText(await balanceOf(asset, from, owner), asset),
  )
  const amount = usePositiveAmountField('100', asset, 'amount')
  const recipient = useAddressField(owner, 'recipient')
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
