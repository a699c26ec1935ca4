import { CrossyardError } from '../../../sdk/errors/base.ts'

class WalletError extends CrossyardError {
  readonly code: number

  constructor(name: string, code: number, message: string, advice: string, cause?: unknown) {
    super(name, message, { advice, cause })
    this.code = code
    // viem wraps an error with an EIP-1193 code in its own, which shows only these details.
    this.details = `${message} ${advice}`
  }
}

export class WalletNotConnectedError extends WalletError {
  constructor(method: string) {
    super(
      'WalletNotConnectedError',
      4100,
      `The wallet is not connected, so it refused ${method}.`,
      'Connect it first, through its connector or with `eth_requestAccounts`.',
    )
  }
}

/** A user's own wallet cannot do this on a devnet that runs in the tab. */
export class UnsupportedByWalletError extends WalletError {
  constructor(what: string, advice: string, cause?: unknown) {
    super('UnsupportedByWalletError', 4200, `A wrapped wallet cannot ${what}.`, advice, cause)
  }
}
