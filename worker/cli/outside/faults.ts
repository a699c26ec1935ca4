import { findHalt } from '../../../sdk/actions/halts.ts'
import { rateWords } from '../../../sdk/actions/readLogs.ts'
import { CrossyardError } from '../../../sdk/errors/base.ts'
import { RpcError, rpcErrorCodes } from '../../rpc/errors.ts'
import type { RpcRequest } from '../../rpc/handler.ts'

/** Milliseconds before each further try of a request. */
export const retryDelays = {
  usual: [25, 100, 400],
  /** The next try may reach another backend, so most come at once. */
  lag: [0, 0, 0, 0, 0, 25, 100, 400],
  /** Limits are mostly by the second. */
  rateLimit: [100, 200, 400, 800, 1600],
  /** For an error in words that we do not know, which may be a gateway's. */
  unknown: [0, 25, 100],
  none: [],
}

const lagWords =
  /header not found|unknown block|block ?(not found|out ?of ?range)|beyond .*head|invalid block range/i

type FaultOptions = { isOutage?: boolean; retries?: keyof typeof retryDelays }

/**
 * A request got no usable answer. It has no code and no data, so nothing takes it for a revert.
 * `isOutage`: the node is of no use for now. Otherwise only this request failed.
 */
export class NodeFault extends CrossyardError {
  override readonly isPassing = true
  readonly isOutage: boolean
  readonly retries: keyof typeof retryDelays

  constructor(message: string, { isOutage = false, retries = 'usual' }: FaultOptions = {}) {
    super('NodeFault', message)
    this.isOutage = isOutage
    this.retries = retries
  }
}

export function lacksBlock(node: string): NodeFault {
  const message = `${node} lacks a block that we need. It may be lagging or syncing.`
  return new NodeFault(message, { retries: 'lag' })
}

export function isLag(error: unknown): boolean {
  return error instanceof NodeFault && error.retries === 'lag'
}

function limitsRate(node: string): NodeFault {
  const message = `${node} is limiting our requests.`
  return new NodeFault(message, { isOutage: true, retries: 'rateLimit' })
}

/** `node` names it, as in "The node of alpha". `undefined` if the error is a real answer, such as a revert. */
export function faultInError(node: string, code: unknown, text: string): NodeFault | undefined {
  if (code === 3 || /revert/i.test(text)) return undefined
  if (code === 429 || rateWords.test(text)) return limitsRate(node)
  if (lagWords.test(text)) return lacksBlock(node)
  if (/proof window/i.test(text))
    return new NodeFault(
      `${node} gives no proof for a block as old as we need. Start reth with --rpc.eth-proof-window 1024.`,
      { retries: 'none' },
    )
  if (/missing trie node|historical state|state .*(not available|pruned)/i.test(text))
    return new NodeFault(
      `${node} lacks the state of a block that we need. If this lasts, use an archive node.`,
    )
  if (/timed? ?out|deadline exceeded/i.test(text))
    return new NodeFault(`${node} gave up on a request that took it too long.`)
  if (/internal (server )?error/i.test(text)) return new NodeFault(`${node} had an internal error.`)
  return undefined
}

/** How to repeat a request that failed with `error`. */
export function retriesOf({ method }: RpcRequest, error: unknown): keyof typeof retryDelays {
  if (error instanceof NodeFault) return error.retries
  // The callers of the last two have their own ways with a refusal.
  if (!(error instanceof RpcError) || !/^eth_(?!getLogs|sendRaw)/.test(method)) return 'none'
  const { code, message } = error
  const isAnswer = code === 3 || code === rpcErrorCodes.methodNotFound || /revert/i.test(message)
  return isAnswer || findHalt(message) ? 'none' : 'unknown'
}

/** For a reply that is not JSON-RPC. */
export function faultInStatus(node: string, status: number, body: string): NodeFault {
  const outage = (problem: string): NodeFault =>
    new NodeFault(`${node} ${problem}.`, { isOutage: true })
  if (status === 429) return limitsRate(node)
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
