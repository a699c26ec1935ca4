import { Plus, X } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { AbiParameter } from 'viem'
import {
  type Entry,
  initialEntry,
  parseEntries,
  parseEntry,
  type Suggest,
  shapeOf,
} from '../lib/abiForm.ts'
import { attempt } from '../lib/inputs.ts'
import { Button } from '../ui/Button.tsx'
import { Checkbox, TextInput } from '../ui/fields.tsx'

export type AbiForm = {
  parameters: readonly AbiParameter[]
  entries: readonly Entry[]
  onChange: (entries: readonly Entry[]) => void
  /** `undefined` while a field is wrong. */
  args?: unknown[] | undefined
}

/** The fields for a list of parameters. They start afresh when the list changes. */
export function useAbiForm(parameters: readonly AbiParameter[], suggest?: Suggest): AbiForm {
  const [typed, setTyped] = useState<{ signature: string; entries: readonly Entry[] }>()
  const signature = JSON.stringify(parameters)
  const entries =
    typed?.signature === signature
      ? typed.entries
      : parameters.map((parameter) => initialEntry(parameter, suggest))
  return {
    parameters,
    entries,
    onChange: (changed) => setTyped({ signature, entries: changed }),
    args: attempt(() => parseEntries(parameters, entries)).value,
  }
}

export function AbiFields({ parameters, entries, onChange }: AbiForm): ReactNode {
  return parameters.map((parameter, index) => (
    <EntryField
      // biome-ignore lint/suspicious/noArrayIndexKey: parameters may have no names.
      key={index}
      parameter={{ ...parameter, name: parameter.name || `#${index}` }}
      entry={entries[index] ?? ''}
      onChange={(entry) => onChange(entries.with(index, entry))}
    />
  ))
}

type EntryFieldProps = { parameter: AbiParameter; entry: Entry; onChange: (entry: Entry) => void }

function EntryField({ parameter, entry, onChange }: EntryFieldProps): ReactNode {
  const { name, type } = parameter
  const label = (
    <span>
      {name} <code>{type}</code>
    </span>
  )
  if (typeof entry !== 'string')
    return (
      <fieldset className="stack abi-group">
        <legend>{label}</legend>
        <Members parameter={parameter} entries={entry} onChange={onChange} />
      </fieldset>
    )
  if (type === 'bool')
    return (
      <Checkbox isChecked={entry === 'true'} onChange={(isOn) => onChange(String(isOn))}>
        {label}
      </Checkbox>
    )

  const parsed = attempt(() => parseEntry(parameter, entry))
  const isRewritten = typeof parsed.value === 'bigint' && String(parsed.value) !== entry
  return (
    <TextInput
      label={label}
      field={{ ...parsed, text: entry, setText: onChange }}
      hint={isRewritten && `Read as ${parsed.value}`}
      className={type === 'string' ? undefined : 'mono'}
    />
  )
}

type MembersProps = Pick<AbiForm, 'entries' | 'onChange'> & { parameter: AbiParameter }

function Members({ parameter, ...form }: MembersProps): ReactNode {
  const { entries, onChange } = form
  const shape = shapeOf(parameter)
  if (shape.kind !== 'array')
    return <AbiFields parameters={shape.kind === 'struct' ? shape.fields : []} {...form} />

  const items = entries.map((_, at) => ({ ...shape.item, name: `${parameter.name}[${at}]` }))
  return (
    <>
      <AbiFields parameters={items} {...form} />
      {shape.length === undefined && (
        <div className="row">
          <Button icon={Plus} onClick={() => onChange([...entries, initialEntry(shape.item)])}>
            Add an item
          </Button>
          {entries.length > 0 && (
            <Button icon={X} onClick={() => onChange(entries.slice(0, -1))}>
              Remove the last
            </Button>
          )}
        </div>
      )}
    </>
  )
}
