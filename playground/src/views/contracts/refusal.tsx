import { decodeRevert } from 'crossyard'
import {
  type Abi,
  type Address,
  BaseError,
  type ContractFunctionRevertedError,
  getContractError,
  type Hex,
  zeroAddress,
} from 'viem'
import { createDecoder } from '../../lib/decode.ts'
import { describeRevert, findCause } from '../../lib/errors.ts'
import type { Place } from '../../network/places.ts'
import { Invocation, RevertData } from '../../parts/Value.tsx'
import type { Report } from '../../ui/task.tsx'

/** What a contract reverted with, if that is why a call failed. */
export function revertDataOf(error: unknown): Hex | undefined {
  if (!(error instanceof BaseError)) return undefined
  const read = getContractError(error, { abi: [], args: [], functionName: '' })
  const revert = findCause<ContractFunctionRevertedError>(read, 'ContractFunctionRevertedError')
  return revert && (revert.raw ?? '0x')
}

/** A contract that is not deployed yet has no address. */
type Refuser = { name: string; place: Place; abi: Abi; address?: Address }

/** A custom error with its arguments, each by its type. Any other in words. */
export function reportRefusal({ name, place, abi, address }: Refuser, data: Hex): Report {
  const revert = decodeRevert(data)
  const own = createDecoder([{ name, abi, address: zeroAddress }]).error(data, zeroAddress)
  const why =
    data === '0x' || revert.errorName ? (
      `${describeRevert(revert)}.`
    ) : own ? (
      <Invocation place={place} contract={address} decoded={own} />
    ) : (
      <RevertData place={place} data={data} />
    )
  const text = (
    <>
      {name} refused on {place.name}: {why}
    </>
  )
  return { tone: 'bad', text }
}
