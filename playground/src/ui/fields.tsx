import { type ComponentProps, type ReactNode, useId } from 'react'
import { formatUnits } from 'viem'
import { parseAmount, type Unit } from '../lib/amount.ts'
import { attempt, type Parsed } from '../lib/inputs.ts'
import { useKept } from '../lib/kept.tsx'

export type Field<value> = Parsed<value> & { text: string; setText: (text: string) => void }

/** Text and what it means, kept under `name`. Until someone types, the text follows `initial`. */
export function useField<value>(
  initial: string,
  parse: (text: string) => value,
  name: string,
): Field<value> {
  const [text, setText] = useKept(name, initial)
  return { ...attempt(() => parse(text)), text, setText }
}

export type AmountField = Field<bigint> & { unit: Unit }

export function useAmountField(initial: string, unit: Unit, name: string): AmountField {
  return { ...useField(initial, (text) => parseAmount(text, unit), name), unit }
}

/** For where zero would make a transaction that does nothing. */
export function usePositiveAmountField(initial: string, unit: Unit, name: string): AmountField {
  const field = useAmountField(initial, unit, name)
  return field.value === 0n
    ? { ...field, value: undefined, error: 'It must be more than 0.' }
    : field
}

type TextInputProps = Omit<ComponentProps<'input'>, 'value'> & {
  label: ReactNode
  field: Field<unknown>
  hint?: ReactNode
  suffix?: string | undefined
}

export function TextInput({ label, field, hint, suffix, ...rest }: TextInputProps): ReactNode {
  const id = useId()
  // An empty field is asked for, not scolded.
  const isWrong = field.error !== undefined && field.text !== ''
  const note = field.error ?? hint
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="control">
        <input
          id={id}
          value={field.text}
          onChange={({ target }) => field.setText(target.value)}
          aria-invalid={isWrong}
          aria-describedby={`${id}note`}
          autoComplete="off"
          spellCheck={false}
          {...rest}
        />
        {suffix && <span className="suffix">{suffix}</span>}
      </div>
      <small id={`${id}note`} data-wrong={isWrong} aria-live="polite">
        {note}
      </small>
    </div>
  )
}

type AmountInputProps = { label: string; field: AmountField; hint?: string }

/** Says how it read anything but plain digits. */
export function AmountInput({ label, field, hint }: AmountInputProps): ReactNode {
  const { decimals, symbol } = field.unit
  const reading = formatUnits(field.value ?? 0n, decimals)
  const note = reading === field.text ? hint : `Read as ${reading} ${symbol}`
  return <TextInput label={label} field={field} hint={note} suffix={symbol} inputMode="decimal" />
}

type SelectProps<option> = {
  label: ReactNode
  options: readonly option[]
  value: option
  onChange: (option: option) => void
  nameOf: (option: option) => string
}

export function Select<option>(props: SelectProps<option>): ReactNode {
  const { label, options, value, onChange, nameOf } = props
  const id = useId()
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        className="control"
        value={options.indexOf(value)}
        onChange={({ target }) => onChange(options[target.selectedIndex] as option)}
      >
        {options.map((option, index) => (
          <option key={nameOf(option)} value={index}>
            {nameOf(option)}
          </option>
        ))}
      </select>
    </div>
  )
}

type CheckboxProps = { isChecked: boolean; onChange: (on: boolean) => void; children: ReactNode }

export function Checkbox({ isChecked, onChange, children }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        checked={isChecked}
        onChange={({ target }) => onChange(target.checked)}
      />
      {children}
    </label>
  )
}
