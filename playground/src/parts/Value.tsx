import type { ReactNode } from 'react'
import { type Hex, isAddress, size } from 'viem'
import type { Decoded } from '../lib/decode.ts'
import { asText, plural } from '../lib/format.ts'
import { useDirectory } from '../network/directory.ts'
import type { Place } from '../network/places.ts'
import { HexValue } from '../ui/Code.tsx'
import { Disclosure } from '../ui/Disclosure.tsx'
import { AddressLink } from './links.tsx'

type ValueProps<value> = { place: Place; value: value }

/** Any decoded value, down to its leaves. Addresses link to their accounts on `place`. */
export function Value({ place, value }: ValueProps<unknown>): ReactNode {
  if (typeof value === 'object' && value !== null) return <Fields place={place} value={value} />
  if (typeof value !== 'string') return <code>{String(value)}</code>
  if (isAddress(value, { strict: false }) && !asText(value))
    return <AddressLink place={place} address={value} />
  if (/^0x([\da-f]{2})*$/i.test(value)) return <Bytes place={place} value={value as Hex} />
  return <q>{value}</q>
}

function Fields({ place, value }: ValueProps<object>): ReactNode {
  const fields = Object.entries(value).filter(([, field]) => field != null)
  if (fields.length === 0) return <span className="muted">none</span>
  return (
    <dl className="value-fields">
      {fields.map(([name, field]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            <Value place={place} value={field} />
          </dd>
        </div>
      ))}
    </dl>
  )
}

/** As a known call, as text, or as hex. */
export function Bytes({ place, value }: ValueProps<Hex>): ReactNode {
  const call = useDirectory().decode.call(value)
  const text = asText(value)
  if (call) return <Invocation place={place} value={call} />
  if (text) return <q title={value}>{text}</q>
  if (value === '0x') return <span className="muted">empty</span>
  if (size(value) <= 64) return <HexValue value={value} />
  return (
    <Disclosure summary={plural(size(value), 'byte')}>
      <HexValue value={value} />
    </Disclosure>
  )
}

/** A call or an event. */
export function Invocation({ place, value: { name, args } }: ValueProps<Decoded>): ReactNode {
  return (
    <div className="invocation">
      <code>{name}</code>
      {Object.keys(args).length > 0 && <Fields place={place} value={args} />}
    </div>
  )
}
