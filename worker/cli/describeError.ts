import { BaseError } from 'viem'
import { CrossyardError } from '../../sdk/errors/base.ts'

/** What went wrong and what to do about it, with no stack trace and none of a request's contents. */
export function describeError(error: unknown): string {
  if (error instanceof CrossyardError)
    return [error.shortMessage, ...(error.metaMessages ?? [])].join('\n')
  if (error instanceof BaseError)
    return [...new Set([error.shortMessage, error.details])].join(' ').trim()
  return error instanceof Error ? error.message : String(error)
}

/** Text from a contract or a node must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')
}
