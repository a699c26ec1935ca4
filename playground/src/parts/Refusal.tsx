import type { Revert, YarTx } from 'crossyard'
import type { ReactNode } from 'react'
import { describeRevert } from '../lib/errors.ts'
import { useDirectory } from '../network/directory.ts'
import { placeOf } from '../network/places.ts'
import { Invocation } from './Value.tsx'

export type RefusedCall = { yarTx: YarTx; revert: Revert }

/** Why a YarTX's target reverts, to follow a colon. Its own error has each argument by its type. */
export function Refusal({ yarTx: { targetChainId, target }, revert }: RefusedCall): ReactNode {
  const place = placeOf(targetChainId)
  const { abi, decode } = useDirectory(place)
  const error = decode.error(revert.data, target)
  if (!error?.fields.length || error.guessedFrom || /^(Error|Panic)$/.test(error.name))
    return `${describeRevert(revert, abi)}.`
  return <Invocation place={place} contract={target} decoded={error} />
}
