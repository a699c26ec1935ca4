import type { ReactNode } from 'react'
import { type Hex, maxUint256, size, trim } from 'viem'
import type { Unit } from '../lib/amount.ts'
import { asText, formatAmount, formatTime } from '../lib/format.ts'
import { useDirectory } from '../network/directory.ts'
import { placeOf } from '../network/places.ts'
import { Amount } from './Amount.tsx'

/** Stands beside a value, and never in its place. */
export function Aside({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      {' '}
      <small className="aside">{children}</small>
    </>
  )
}

type IntegerProps = { name?: string | undefined; value: bigint; unit?: Unit | undefined }

export function IntegerGuess(props: IntegerProps): ReactNode {
  const guess = readInteger(props)
  return guess && <Aside>{guess}</Aside>
}

/** The chain that a value names, if it is called a chain id. */
export function chainNamed(name: string, value: bigint): string | undefined {
  const place = placeOf(value)
  return /chainId_?$/i.test(name) && place.key ? place.name : undefined
}

function readInteger({ name = '', value, unit }: IntegerProps): ReactNode {
  if (value === maxUint256) return 'the largest uint256'
  if (unit) return value > 0n && <Amount value={value} unit={unit} />
  const isTime = /timestamp|deadline|time$|At$/i.test(name) && value > 1e9 && value < 1e10
  if (isTime) return formatTime(value)
  if (value >= 10n ** 15n && value < 10n ** 30n) return `about ${formatAmount(value, 18)} × 10¹⁸`
  return chainNamed(name, value)
}

export function BytesGuess({ value }: { value: Hex }): ReactNode {
  const name = useDirectory().nameOf(value)
  if (name) return <Aside>as an address, {name}</Aside>
  // Solidity pads a short text on the right.
  const text = asText(size(value) <= 32 ? trim(value, { dir: 'right' }) : value)
  return (
    text && (
      <Aside>
        as text, <q>{text}</q>
      </Aside>
    )
  )
}
