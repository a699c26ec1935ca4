import type { ReactNode } from 'react'
import type { Chain } from 'viem'
import { complete, parseInteger } from '../../../lib/inputs.ts'
import { useKept } from '../../../lib/kept.tsx'
import { alpha, beta, chains, devnet, feeUnitOf } from '../../../network/devnet.ts'
import { type AddressField, useAddressField } from '../../../parts/AddressInput.tsx'
import { ChainSelect } from '../../../parts/ChainSelect.tsx'
import { AmountInput, TextInput, useAmountField, useField } from '../../../ui/fields.tsx'
import type { Ends } from '../drafts/draft.ts'
import type { Terms } from '../drafts/ismp.ts'

/** Two different chains, and the fields that choose them. */
export function useEnds(
  options: readonly Chain[] = chains,
  firstTarget: Chain = beta,
): [Ends, ReactNode] {
  const [ends, setEnds] = useKept<Ends>('ends', { from: alpha, to: firstTarget })
  const { from, to } = ends
  const setFrom = (chain: Chain): void => setEnds({ from: chain, to: chain === to ? from : to })
  return [
    ends,
    <div key="ends" className="fields">
      <ChainSelect label="From" options={options} value={from} onChange={setFrom} />
      <ChainSelect
        label="To"
        value={to}
        options={options.filter((chain) => chain !== from)}
        onChange={(chain) => setEnds({ from, to: chain })}
      />
    </div>,
  ]
}

const longestTimeout = 2n ** 32n - 1n

/** An ISMP message's timeout and fee, unless one is wrong, and the fields that set them. */
export function useTerms({ from }: Ends): [Terms | undefined, ReactNode] {
  const timeout = useField('3600', (text) => parseInteger(text, 0n, longestTimeout), 'timeout')
  const fee = useAmountField('0', feeUnitOf(from.id), 'fee')
  return [
    complete({ timeout: timeout.value, fee: fee.value }),
    <div key="terms" className="fields">
      <TextInput label="Timeout" field={timeout} suffix="seconds" hint="0 means never" />
      <AmountInput label="Relayer's fee" field={fee} />
    </div>,
  ]
}

export function useRecipient(): AddressField {
  return useAddressField(devnet.accounts[1].address, 'recipient')
}
