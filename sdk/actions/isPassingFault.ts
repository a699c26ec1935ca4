import { BaseError } from 'viem'

const passingWords =
  /rate.?limit|too many requests|capacity|time.?out|timed out|internal (server )?error|try again|busy|temporar|header not found|unknown block/i

/**
 * Whether a request failed for a cause that may be gone in a moment: the connection, a rate limit, or a
 * backend that is behind. Such a failure says nothing of the chain, nor of what the node can do.
 */
export function isPassingFault(error: unknown): boolean {
  return error instanceof BaseError && !!error.walk(isPassing)
}

function isPassing(cause: unknown): boolean {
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
    if (isPassingFault(error) || !(error instanceof BaseError)) throw error
    return undefined
  })
}
