/** A request that the chain turns down, having changed nothing. */
export class RefusalError extends Error {
  override name = 'RefusalError'
}

/** The message starts with geth's words where it has some, since clients match on them. */
export class InvalidTransactionError extends RefusalError {
  override name = 'InvalidTransactionError'
}

/** Bytes or fields that make no transaction at all. */
export class MalformedTransactionError extends InvalidTransactionError {
  override name = 'MalformedTransactionError'
}

export class InvalidBlockError extends RefusalError {
  override name = 'InvalidBlockError'
}

export class LimitError extends RefusalError {
  override name = 'LimitError'
}

/** Long work that gave way to a close, revert, reset or import. Blocks that it had mined stay. */
export class InterruptedError extends Error {
  override name = 'InterruptedError'

  constructor() {
    super('The request was interrupted: the network is being closed, reverted, reset or replaced.')
  }
}

export class GenesisError extends Error {
  override name = 'GenesisError'
}

/** The start of what a library threw, which may quote the whole input. */
export function reasonOf(cause: unknown): string {
  const message = cause instanceof Error ? cause.message : String(cause)
  return message.slice(0, 200).replace(/\n.*/s, '')
}
