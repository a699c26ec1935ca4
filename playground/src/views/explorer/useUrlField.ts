import { useState } from 'react'
import { attempt } from '../../lib/inputs.ts'
import type { Field } from '../../ui/fields.tsx'

/**
 * A field for a part of the URL. `write` puts a value there, and returns the part. The text stays as
 * it was typed, right or wrong, until the URL changes in another way.
 */
export function useUrlField<value>(
  part: string,
  parse: (text: string) => value,
  write: (value: value) => string,
): Field<value> {
  const [typed, setTyped] = useState<{ text: string; part: string }>()
  const text = typed?.part === part ? typed.text : part
  function setText(text: string): void {
    const parsed = attempt(() => parse(text))
    setTyped({ text, part: parsed.error === undefined ? write(parsed.value) : part })
  }
  return { ...attempt(() => parse(text)), text, setText }
}
