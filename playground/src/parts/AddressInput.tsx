import { type ReactNode, useId } from 'react'
import type { Address } from 'viem'
import { parseAddress } from '../lib/inputs.ts'
import { devnet } from '../network/devnet.ts'
import { useDirectory } from '../network/directory.ts'
import { type Field, TextInput, useField } from '../ui/fields.tsx'

export type AddressField = Field<Address>

export function useAddressField(initial: string, name: string): AddressField {
  return useField(initial, parseAddress, name)
}

/** Suggests the addresses that have names, and names the one that it holds. */
export function AddressInput({ label, field }: { label: string; field: AddressField }): ReactNode {
  const { contracts, nameOf } = useDirectory()
  const id = useId()
  return (
    <>
      <TextInput
        label={label}
        field={field}
        hint={field.value && nameOf(field.value)}
        className="mono"
        list={id}
      />
      <datalist id={id}>
        {[...contracts, ...devnet.accounts].map(({ address }) => (
          <option key={address} value={address} label={nameOf(address)} />
        ))}
      </datalist>
    </>
  )
}
