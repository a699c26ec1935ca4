import { decodeRevert } from 'crossyard'
import type { ReactNode } from 'react'
import {
  type Abi,
  type Address,
  BaseError,
  type ContractFunctionRevertedError,
  getContractError,
  type Hex,
  zeroAddress,
} from 'viem'
import { Link } from 'wouter'
import { createDecoder } from '../../lib/decode.ts'
import { describeError, describeRevert, findCause } from '../../lib/errors.ts'
import type { Place } from '../../network/places.ts'
import { Invocation, RevertData } from '../../parts/Value.tsx'
import type { Report } from '../../ui/task.tsx'
import { aimCallForm } from '../send/forms/CallForm.tsx'

/** A contract that is not deployed yet has no address. */
type Refuser = { name: string; place: Place; abi: Abi; address?: Address }

/** Why a contract's code failed. An error of any other kind is thrown again. */
export function reportRefusal(refuser: Refuser, error: unknown): Report {
  const { name, place } = refuser
  const data = revertDataOf(error)
  if (!data && !findCause(error, 'CallExecutionError')) throw error
  const text = data ? (
    <>
      {name} refused on {place.name}: {explain(refuser, data)}
    </>
  ) : (
    `${name} failed on ${place.name}: ${describeError(error).replace(/\.?$/, '.')}`
  )
  return { tone: 'bad', text }
}

function revertDataOf(error: unknown): Hex | undefined {
  if (!(error instanceof BaseError)) return undefined
  const read = getContractError(error, { abi: [], args: [], functionName: '' })
  const revert = findCause<ContractFunctionRevertedError>(read, 'ContractFunctionRevertedError')
  return revert && (revert.raw ?? '0x')
}

/** A custom error with its arguments, each by its type. Any other in words. */
function explain({ name, place, abi, address }: Refuser, data: Hex): ReactNode {
  if (data === '0x') return 'it gave no reason.'
  const revert = decodeRevert(data)
  if (revert.errorName === 'Error') return <q>{revert.description}</q>
  if (revert.errorName) return `${describeRevert(revert)}.`
  const own = createDecoder([{ name, abi, address: zeroAddress }]).error(data, zeroAddress)
  const { chain } = place
  // The YAR receiver template's.
  if (own?.name === 'NotYarResponse' && chain && address)
    return (
      <>
        it takes only calls that YAR brings.{' '}
        <Link href="/send/call" onClick={() => aimCallForm(chain, address)}>
          Call it from another chain.
        </Link>
      </>
    )
  if (own) return <Invocation place={place} contract={address} decoded={own} />
  return <RevertData place={place} data={data} />
}
