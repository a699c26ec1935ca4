import type { ReactNode } from 'react'
import type { Hash } from 'viem'
import { Link } from 'wouter'
import { formatInteger, shorten } from '../lib/format.ts'
import { useDirectory } from '../network/directory.ts'
import { type Place, parachain } from '../network/places.ts'

export function PlaceTag({ place }: { place: Place }): ReactNode {
  return (
    <span className="place" data-tone={place.tone}>
      {place.name}
    </span>
  )
}

export function AddressLink({ place, address }: { place: Place; address: string }): ReactNode {
  const name = useDirectory(place).nameOf(address) ?? <code>{shorten(address)}</code>
  if (!place.chain && place !== parachain) return <span title={address}>{name}</span>
  return (
    <Link href={`/explorer/${place.key}/address/${address}`} title={address}>
      {name}
    </Link>
  )
}

/** With `hash` it may be on a side branch. */
type BlockLinkProps = { place: Place; number: bigint; hash?: Hash | undefined }

export function BlockLink({ place, number, hash }: BlockLinkProps): ReactNode {
  const href = `/explorer/${place.key}/block/${number}${hash ? `/${hash}` : ''}`
  return <Link href={href}>#{formatInteger(number)}</Link>
}

export function TransactionLink({ place, hash }: { place: Place; hash: Hash }): ReactNode {
  return (
    <Link href={`/explorer/${place.key}/tx/${hash}`} title={hash}>
      <code>{shorten(hash)}</code>
    </Link>
  )
}

export function MessageLink({ id, children }: { id: Hash; children?: ReactNode }): ReactNode {
  return <Link href={`/messages/${id}`}>{children ?? <code>{shorten(id)}</code>}</Link>
}
