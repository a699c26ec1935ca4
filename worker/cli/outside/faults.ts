import { CrossyardError } from '../../../sdk/errors/base.ts'

/**
 * A request got no usable answer. It has no code and no data, so nothing takes it for a revert.
 * `outage`: the node is of no use for now. Otherwise only this request failed.
 */
export class NodeFault extends CrossyardError {
  readonly isOutage: boolean
  readonly isWorthRetrying: boolean

  constructor(message: string, { isOutage = false, isWorthRetrying = true } = {}) {
    super('NodeFault', message)
    this.isOutage = isOutage
    this.isWorthRetrying = isWorthRetrying
  }
}

/** `node` names it, as in "The node of alpha". `undefined` if the error is a real answer, such as a revert. */
export function faultInError(node: string, code: unknown, text: string): NodeFault | undefined {
  if (code === 3 || /revert/i.test(text)) return undefined
  if (code === 429 || /rate.?limit|too many requests/i.test(text))
    return new NodeFault(`${node} is limiting our requests.`, { isOutage: true })
  if (/header not found|unknown block|block ?(not found|out ?of ?range)/i.test(text))
    return new NodeFault(`${node} lacks a block that we need. It may be lagging or syncing.`)
  if (/missing trie node|historical state|state .*(not available|pruned)|proof window/i.test(text))
    return new NodeFault(
      `${node} lacks the state of a block that we need. If this lasts, use an archive node.`,
    )
  if (/timed? ?out|deadline exceeded/i.test(text))
    return new NodeFault(`${node} gave up on a request that took it too long.`)
  if (/internal (server )?error/i.test(text)) return new NodeFault(`${node} had an internal error.`)
  return undefined
}

/** For a reply that is not JSON-RPC. */
export function faultInStatus(node: string, status: number, body: string): NodeFault {
  const outage = (problem: string): NodeFault =>
    new NodeFault(`${node} ${problem}.`, { isOutage: true })
  if (status === 429) return outage('is limiting our requests')
  if (status === 401 || status === 403)
    return outage(`refused us (HTTP ${status}). Check its URL and API key`)
  if (status >= 300 && status < 400) return outage(`has moved (HTTP ${status}). Give its new URL`)
  const what =
    body.trim() === ''
      ? 'nothing'
      : /^\s*</.test(body)
        ? 'a web page'
        : 'something other than JSON-RPC'
  return outage(`answered with ${what} (HTTP ${status})`)
}
