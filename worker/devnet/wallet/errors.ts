import { CrossyardError } from '../../../sdk/errors/base.ts'

export class WalletNotConnectedError extends CrossyardError {
  /** EIP-1193's "unauthorized". */
  readonly code: number = 4100

  constructor(method: string) {
    super('WalletNotConnectedError', `The wallet is not connected, so it refused ${method}.`, {
      advice: 'Connect it first, through its connector or with `eth_requestAccounts`.',
    })
  }
}

/** A user's own wallet cannot do this on a devnet that runs in the tab. */
export class UnsupportedByWalletError extends CrossyardError {
  /** EIP-1193's "unsupported method". */
  readonly code: number = 4200

  constructor(what: string, advice: string, cause?: unknown) {
    super('UnsupportedByWalletError', `A wrapped wallet cannot ${what}.`, { advice, cause })
  }
}
