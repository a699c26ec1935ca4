import type { ReactNode } from 'react'
import { type Address, type Hex, size } from 'viem'
import { type Datum, decodeFields, type Field } from '../lib/datum.ts'
import { type Decoded, type DecodedCall, tryDecoding } from '../lib/decode.ts'
import { plural } from '../lib/format.ts'
import { useDirectory } from '../network/directory.ts'
import { explain } from '../network/meanings.ts'
import { type Place, placeOf } from '../network/places.ts'
import { useTokenUnit } from '../network/tokenUnit.ts'
import { HexValue } from '../ui/Code.tsx'
import { Disclosure } from '../ui/Disclosure.tsx'
import { Aside, BytesGuess, IntegerGuess } from './guesses.tsx'
import { AddressLink } from './links.tsx'

/** Addresses link to their accounts on `place`. */
type OnPlace = { place: Place }

/** A value as its type has it. What it may also be stands beside it. `name` helps to guess that. */
export function Value(props: OnPlace & { datum: Datum; name?: string }): ReactNode {
  const { place, datum, name } = props
  switch (datum.kind) {
    case 'address':
      return <AddressLink place={place} address={datum.value} />
    case 'string':
      return <q>{datum.value}</q>
    case 'bool':
      return <code>{String(datum.value)}</code>
    case 'integer':
      return (
        <>
          <code>{String(datum.value)}</code>
          <IntegerGuess name={name} value={datum.value} unit={datum.unit} />
        </>
      )
    case 'bytes':
      return <Bytes place={place} value={datum.value} />
    case 'hashed':
      return (
        <>
          <HexValue value={datum.value} />
          <Aside>its hash, as it is indexed</Aside>
        </>
      )
    case 'calldata':
      return <Calldata place={place} to={datum.to} data={datum.value} />
    case 'list':
      return <List place={place} items={datum.items} />
    case 'struct':
      return (
        <>
          {datum.name && <code className="struct-name">{datum.name}</code>}
          <Fields place={place} fields={datum.fields} />
        </>
      )
  }
}

function List({ place, items }: OnPlace & { items: Datum[] }): ReactNode {
  const fields = items.map((datum, index) => ({ name: `[${index}]`, datum }))
  const all = <Fields place={place} fields={fields} />
  return items.length > 32 ? (
    <Disclosure summary={plural(items.length, 'item')}>{all}</Disclosure>
  ) : (
    all
  )
}

export function Fields({ place, fields }: OnPlace & { fields: Field[] }): ReactNode {
  if (fields.length === 0) return <span className="muted">none</span>
  return (
    <dl className="value-fields">
      {fields.map(({ name, datum, chainId }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: an ABI may repeat a name.
        <div key={index}>
          <dt>{name}</dt>
          <dd>
            <Value place={chainId ? placeOf(chainId) : place} datum={datum} name={name} />
          </dd>
        </div>
      ))}
    </dl>
  )
}

function RawBytes({ value }: { value: Hex }): ReactNode {
  if (value === '0x') return <span className="muted">empty</span>
  if (size(value) <= 64) return <HexValue value={value} />
  return (
    <Disclosure summary={plural(size(value), 'byte')}>
      <HexValue value={value} />
    </Disclosure>
  )
}

export function Bytes({ place, value }: OnPlace & { value: Hex }): ReactNode {
  const call = useDirectory(place).decode.call(value)
  return (
    <>
      <RawBytes value={value} />
      {call ? <Invocation place={place} decoded={call} /> : <BytesGuess value={value} />}
    </>
  )
}

/** `contract` is the address concerned: the callee, or the source of a log or an error. */
type Concerning = OnPlace & { contract?: Address | null | undefined }

/** A call, an event or an error. */
export function Invocation(props: Concerning & { decoded: Decoded }): ReactNode {
  const { place, contract, decoded } = props
  const { name, fields, guessedFrom } = decoded
  const token = useTokenUnit(place, contract, name)
  return (
    <div className="invocation">
      <code>{name}</code>
      {guessedFrom && <Aside>a guess, from the ABI of {guessedFrom}</Aside>}
      {fields.length > 0 && (
        <Fields place={place} fields={explain(fields, { place, contract, item: name, token })} />
      )}
    </div>
  )
}

type ReadProps = Concerning & { decoded: Decoded | undefined; data: Hex }

/** Only its own contract's ABI takes the place of the bytes. */
function DecodedBytes({ decoded, data, ...rest }: ReadProps): ReactNode {
  if (!decoded) return <Bytes place={rest.place} value={data} />
  return (
    <>
      {decoded.guessedFrom && <RawBytes value={data} />}
      <Invocation {...rest} decoded={decoded} />
    </>
  )
}

export function Calldata(props: OnPlace & { to?: Address | null; data: Hex }): ReactNode {
  const { place, to, data } = props
  const decoded = useDirectory(place).decode.call(data, to)
  return <DecodedBytes place={place} contract={to} decoded={decoded} data={data} />
}

export function RevertData(props: Concerning & { data: Hex }): ReactNode {
  const decoded = useDirectory(props.place).decode.error(props.data, props.contract)
  return <DecodedBytes {...props} decoded={decoded} />
}

type ResultProps = Concerning & {
  call: Pick<DecodedCall, 'item' | 'guessedFrom'> | undefined
  data: Hex
}

/** What a call returned. */
export function Result({ place, contract, call, data }: ResultProps): ReactNode {
  const token = useTokenUnit(place, contract, call?.item.name)
  const decoded = call && tryDecoding(() => decodeFields(call.item.outputs, data))
  if (!call || !decoded?.length) return <Bytes place={place} value={data} />
  const { item, guessedFrom } = call
  const fields = explain(decoded, { place, contract, item: item.name, token })
  const [only, second] = fields
  return (
    <>
      {guessedFrom && <RawBytes value={data} />}
      {guessedFrom && <Aside>a guess, from the ABI of {guessedFrom}</Aside>}
      {only && !second ? (
        <Value place={place} datum={only.datum} name={item.outputs[0]?.name || item.name} />
      ) : (
        <Fields place={place} fields={fields} />
      )}
      {only?.datum.kind === 'address' && !second && (
        <div>
          <HexValue value={only.datum.value} />
        </div>
      )}
    </>
  )
}
