import { BaseError, type Hex } from 'viem'

export const rpcErrorCodes = {
  reverted: 3,
  timedOut: 4,
  invalidInput: -32000,
  unavailable: -32002,
  transactionRejected: -32003,
  limitExceeded: -32005,
  invalidRequest: -32600,
  methodNotFound: -32601,
  invalidParams: -32602,
  internal: -32603,
} as const

/** What ethereum/execution-apis gives to `eth_simulateV1`. */
export const simulationErrorCodes = {
  halted: -32015,
  nonceTooLow: -38010,
  nonceTooHigh: -38011,
  baseFeeTooLow: -38012,
  intrinsicGas: -38013,
  insufficientFunds: -38014,
  blockGasLimit: -38015,
  numberOutOfOrder: -38020,
  timeOutOfOrder: -38021,
  movedToItself: -38022,
  initCodeSize: -38025,
  limitExceeded: -38026,
} as const

/**
 * A refusal that the caller receives as a JSON-RPC error. It is a `BaseError` because viem takes any
 * other error with a code that it does not know, such as a revert's, for a fault, and retries it.
 */
export class RpcError extends BaseError {
  override name = 'RpcError'
  readonly code: number
  readonly data: Hex | undefined

  constructor(code: number, message: string, options: { data?: Hex; cause?: unknown } = {}) {
    super(message, options.cause instanceof Error ? { cause: options.cause } : {})
    // Without the version and other lines that viem adds.
    this.message = message
    this.details = message
    this.code = code
    this.data = options.data
  }
}
