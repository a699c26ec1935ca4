import { decodeAccountValue, decodeSlotValue } from 'crossyard'
import type { ReactNode } from 'react'
import { type Hex, hexToBigInt, size, slice, toHex } from 'viem'
import { formatInteger } from '../../lib/format.ts'
import { type EvmPlace, isEvm, type Place } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { AddressLink } from '../../parts/links.tsx'
import { Bytes, Value } from '../../parts/Value.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Facts } from '../../ui/layout.tsx'

/** Without a value until the GET is answered. */
type Read = { key: Hex; value?: Hex }

/** What a GET asks of `place`, each key with its answer. */
export function StorageReads({
  place,
  reads,
}: {
  place: Place
  reads: readonly Read[]
}): ReactNode {
  return (
    <ol className="divided">
      {reads.map((read, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a request may repeat a key.
        <li key={index}>
          <Facts of={factsOf(place, read)} />
        </li>
      ))}
    </ol>
  )
}

type Rows = Record<string, ReactNode>

/** An EVM chain's key is an address, or an address and a slot. */
function factsOf(place: Place, read: Read): Rows {
  const { key, value } = read
  if (isEvm(place) && size(key) === 20) return accountFacts(place, read)
  if (isEvm(place) && size(key) === 52) return slotFacts(place, read)
  return {
    Key: <Bytes place={place} value={key} />,
    Holds: value && <Bytes place={place} value={value} />,
  }
}

function accountFacts(place: EvmPlace, { key, value }: Read): Rows {
  const Account = <AddressLink place={place} address={key} />
  if (!value) return { Account }
  const account = decodeAccountValue(value)
  if (!account) return { Account, Holds: 'Nothing: there is no such account' }
  return {
    Account,
    Balance: <Amount value={account.balance} unit={place.chain.nativeCurrency} />,
    Nonce: formatInteger(account.nonce),
    'Storage root': <HexValue value={account.storageRoot} />,
    'Code hash': <HexValue value={account.codeHash} />,
  }
}

function slotFacts(place: EvmPlace, { key, value }: Read): Rows {
  const word = (number: bigint): ReactNode =>
    number < 2n ** 128n ? (
      <Value place={place} datum={{ kind: 'integer', value: number }} />
    ) : (
      <HexValue value={toHex(number, { size: 32 })} />
    )
  return {
    Account: <AddressLink place={place} address={slice(key, 0, 20)} />,
    Slot: word(hexToBigInt(slice(key, 20))),
    Holds: value && word(decodeSlotValue(value)),
  }
}
