import { Plus, X } from 'lucide-react'
import type { ReactNode } from 'react'
import type { AbiParameter } from 'viem'
import { type Entry, initialEntry, parseEntries, parseEntry, type Suggest } from '../lib/abiForm.ts'
import { shapeOf, signatureOf, typeName } from '../lib/abiItem.ts'
import { fieldName } from '../lib/datum.ts'
import { attempt } from '../lib/inputs.ts'
import { useKept } from '../lib/kept.tsx'
import { useDirectory } from '../network/directory.ts'
import { Button } from '../ui/Button.tsx'
import { Checkbox, TextInput } from '../ui/fields.tsx'
import { chainNamed } from './guesses.tsx'

export type AbiForm = {
  parameters: readonly AbiParameter[]
  entries: readonly Entry[]
  onChange: (entries: readonly Entry[]) => void
  /** `undefined` while a field is wrong. */
  args?: unknown[] | undefined
}

/** The fields for a list of parameters. What was typed for one stays while its name and type do. */
export function useAbiForm(parameters: readonly AbiParameter[], suggest?: Suggest): AbiForm {
  const [typed, setTyped] = useKept<Record<string, Entry>>('arguments', {})
  const keyOf = (parameter: AbiParameter, index: number): string =>
    signatureOf({ name: fieldName(parameter, index), inputs: [parameter] })
  const entries = parameters.map(
    (parameter, index) => typed[keyOf(parameter, index)] ?? initialEntry(parameter, suggest),
  )
  function onChange(changed: readonly Entry[]): void {
    // The others go on following their suggestions.
    const edits = parameters.flatMap((parameter, index) =>
      changed[index] === entries[index] ? [] : [[keyOf(parameter, index), changed[index]]],
    )
    setTyped({ ...typed, ...Object.fromEntries(edits) })
  }
  const args = attempt(() => parseEntries(parameters, entries)).value
  return { parameters, entries, onChange, args }
}

export function AbiFields({ parameters, entries, onChange }: AbiForm): ReactNode {
  return parameters.map((parameter, index) => (
    <EntryField
      // biome-ignore lint/suspicious/noArrayIndexKey: parameters may have no names.
      key={index}
      parameter={{ ...parameter, name: fieldName(parameter, index) }}
      entry={entries[index] ?? ''}
      onChange={(entry) => onChange(entries.with(index, entry))}
    />
  ))
}

type EntryFieldProps = { parameter: AbiParameter; entry: Entry; onChange: (entry: Entry) => void }

function EntryField({ parameter, entry, onChange }: EntryFieldProps): ReactNode {
  const { name = '', type } = parameter
  const { nameOf } = useDirectory()
  const label = (
    <span>
      {name} <code>{typeName(parameter)}</code>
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
  const { value } = parsed
  const hint =
    typeof value === 'bigint'
      ? (chainNamed(name, value) ?? (String(value) !== entry && `Read as ${value}`))
      : type === 'address' && nameOf(String(value))
  return (
    <TextInput
      label={label}
      field={{ ...parsed, text: entry, setText: onChange }}
      hint={hint}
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
          <Button
            isRepeatable
            icon={Plus}
            onClick={() => onChange([...entries, initialEntry(shape.item)])}
          >
            Add an item
          </Button>
          {entries.length > 0 && (
            <Button isRepeatable icon={X} onClick={() => onChange(entries.slice(0, -1))}>
              Remove the last
            </Button>
          )}
        </div>
      )}
    </>
  )
}
