import type { Hex } from 'viem'

export const rpcErrorCodes = {
  reverted: 3,
  timedOut: 4,
  invalidInput: -32000,
  transactionRejected: -32003,
  limitExceeded: -32005,
  invalidRequest: -32600,
  methodNotFound: -32601,
  invalidParams: -32602,
  internal: -32603,
} as const

/** A refusal that the caller receives as a JSON-RPC error. */
export class RpcError extends Error {
  override name = 'RpcError'
  readonly code: number
  readonly data: Hex | undefined

  constructor(code: number, message: string, options: { data?: Hex; cause?: unknown } = {}) {
    super(message, 'cause' in options ? { cause: options.cause } : {})
    this.code = code
    this.data = options.data
  }
}
