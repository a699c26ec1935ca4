import { BaseError } from 'viem'
import { CrossyardError } from '../../sdk/errors/base.ts'

/** Why a relayer's step failed, in one line. */
export function describeStall(error: unknown): string {
  if (!(error instanceof BaseError)) return error instanceof Error ? error.message : String(error)
  return error instanceof CrossyardError ? error.shortMessage : error.details || error.shortMessage
}
