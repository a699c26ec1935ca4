import type { ReactNode } from 'react'
import { complete, parseInteger } from '../../../lib/inputs.ts'
import { AddressInput } from '../../../parts/AddressInput.tsx'
import { TextInput, useField } from '../../../ui/fields.tsx'
import { Composer } from '../Composer.tsx'
import { getDraft } from '../drafts/ismp.ts'
import { useEnds, useRecipient, useTerms } from './shared.tsx'

export function GetForm(): ReactNode {
  const [ends, endsFields] = useEnds()
  const [terms, termsFields] = useTerms(ends)
  const address = useRecipient()
  const slot = useField('', (text) => (text.trim() ? parseInteger(text) : undefined), 'slot')
  const get = slot.error ? undefined : complete({ ...ends, address: address.value })
  return (
    <Composer
      title="GET request"
      lead="The hub reads the other chain's state from a proof, and answers. Nothing runs on that chain."
      draft={get && terms && getDraft({ ...get, ...terms, slot: slot.value })}
    >
      {endsFields}
      <AddressInput label="Account to read" field={address} />
      <TextInput
        label="Storage slot"
        field={slot}
        className="mono"
        hint="Leave it empty to read the balance and the nonce"
      />
      {termsFields}
    </Composer>
  )
}
