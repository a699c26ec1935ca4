import type { DevnetChain } from 'crossyard/devnet'
import type { ReactNode } from 'react'
import { type Address, zeroAddress } from 'viem'
import { amountText, shorten } from '../../../lib/format.ts'
import { complete } from '../../../lib/inputs.ts'
import { useKept } from '../../../lib/kept.tsx'
import { devnet, yarFeeToken } from '../../../network/devnet.ts'
import { type Holding, readHoldings } from '../../../network/holdings.ts'
import { useAddress, useRead } from '../../../network/hooks.ts'
import { AddressInput, useAddressField } from '../../../parts/AddressInput.tsx'
import { AmountInput, Select, usePositiveAmountField } from '../../../ui/fields.tsx'
import { Composer } from '../Composer.tsx'
import { bridgeDraft } from '../drafts/bridge.ts'
import { useEnds } from './shared.tsx'

/** YAR's stablecoin first, then the coin, the user's own tokens, and stand-ins. */
async function readChoices(chain: DevnetChain, owner: Address): Promise<Holding[]> {
  const holdings = await readHoldings(chain, owner)
  const own = (await devnet.contracts.list()).map(({ address }) => address)
  const listed = new Set([chain.contracts.yarFeeToken.address, zeroAddress, ...own])
  return [
    ...[...listed].flatMap((token) => holdings.filter(({ address }) => address === token)),
    ...holdings.filter(({ original }) => original),
  ]
}

export function BridgeForm(): ReactNode {
  const [ends, endsFields] = useEnds()
  const from = ends.from as DevnetChain
  const owner = useAddress()
  const holdings = useRead('bridgeable', [from, owner], () => readChoices(from, owner))
  const options = holdings.data ?? []
  const [chosen, setChosen] = useKept<Address>('token')
  const token = options.find(({ address }) => address === chosen) ?? options[0]
  const amount = usePositiveAmountField('100', token ?? yarFeeToken, 'amount')
  const recipient = useAddressField(owner, 'recipient')
  const bridging = complete({ ...ends, token, amount: amount.value, recipient: recipient.value })

  const nameOf = ({ symbol, address, original }: Holding): string =>
    address === zeroAddress
      ? `${symbol} (native coin)`
      : `${symbol} (from ${(original?.chain ?? from).name}, ${shorten(address)})`
  return (
    <Composer
      title="Token bridge"
      lead="The bridge locks a token on its home chain, and mints a stand-in for it on the other."
      draft={bridging && !holdings.isPlaceholderData ? bridgeDraft(bridging) : undefined}
    >
      {endsFields}
      {token && (
        <Select
          label="Token"
          options={options}
          value={token}
          onChange={({ address }) => setChosen(address)}
          nameOf={nameOf}
        />
      )}
      <AmountInput
        label="Amount"
        field={amount}
        hint={token && `You hold ${amountText(token.balance, token)}`}
      />
      <AddressInput label="Recipient" field={recipient} />
    </Composer>
  )
}
