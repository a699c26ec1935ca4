import { BaseError } from 'viem'
import { CrossyardError } from '../errors/base.ts'
import { findFailure } from './decodeRevert.ts'

const passingWords =
  /rate.?limit|too many requests|capacity|time.?out|timed out|internal (server )?error|upstream|try again|busy|temporar|header not found|unknown block/i

/**
 * Whether a request failed for a cause that may be gone in a moment: the connection, a rate limit, or a
 * backend that is behind. Such a failure says nothing of the chain, nor of what the node can do.
 */
export function isPassingFault(error: unknown): boolean {
  // A contract's reason may have any words.
  if (isLastingFault(error) || findFailure(error)) return false
  return error instanceof BaseError && !!error.walk(isPassing)
}

/** Whether asking again is pointless, as with bad input or a closed devnet. */
export function isLastingFault(error: unknown): boolean {
  const isOurs = (cause: unknown): boolean => cause instanceof CrossyardError && !cause.isPassing
  return error instanceof BaseError && !!error.walk(isOurs)
}

function isPassing(cause: unknown): boolean {
  if (cause instanceof CrossyardError) return cause.isPassing
  const { name, code, status, details } = (cause ?? {}) as Record<string, unknown>
  if (name === 'HttpRequestError')
    return typeof status !== 'number' || status === 408 || status === 429 || status >= 500
  // viem gives -1 to whatever a custom transport throws without a code.
  if (code === 429 || code === -1) return true
  if (typeof code === 'number') return passingWords.test(String(details))
  return /^(Timeout|SocketClosed|WebSocketRequest)Error$/.test(String(name))
}

/** `undefined` if the node cannot serve `request`, as when it lacks the method or has pruned the state. */
export function ifServed<result>(request: Promise<result>): Promise<result | undefined> {
  return request.catch((error: unknown) => {
    if (!(error instanceof BaseError) || isPassingFault(error)) throw error
    return undefined
  })
}
