import { CrossyardError } from '../../../sdk/errors/base.ts'
import { RpcError, rpcErrorCodes } from '../../rpc/errors.ts'

/** EIP-1193's codes. */
const [unauthorized, unsupported] = [4100, 4200]

/** In the words by which viem's `sendCalls` knows to fall back on single transactions. */
export function unsupportedMethod(what: string): RpcError {
  return new RpcError(unsupported, `${what.slice(0, 100)} does not exist / is not available.`)
}

/** Turns a node's refusal into a wallet's, where EIP-1193 has a code for it. */
export function asWalletError(method: string, error: unknown): unknown {
  const { code, message } = Object(error)
  // viem tries this after a send has failed, and keeps the first error only if it gets -32601.
  if (code === rpcErrorCodes.methodNotFound && method !== 'wallet_sendTransaction')
    return unsupportedMethod(`The method ${method}`)
  if (code === rpcErrorCodes.invalidInput && /^unknown account/.test(message))
    return new RpcError(unauthorized, message, { cause: error })
  return error
}

export class WalletNotConnectedError extends CrossyardError {
  readonly code: number = unauthorized

  constructor(method: string) {
    super('WalletNotConnectedError', `The wallet is not connected, so it refused ${method}.`, {
      advice: 'Connect it first, through its connector or with `eth_requestAccounts`.',
    })
  }
}

export class WalletUnresponsiveError extends CrossyardError {
  /** EIP-1474's "resource unavailable". viem does not retry it. */
  readonly code: number = -32002

  constructor(seconds: number) {
    super('WalletUnresponsiveError', `The wallet did not list its accounts in ${seconds} s.`, {
      advice: 'Open its extension, or reload the page.',
    })
  }
}

/** A user's own wallet cannot do this on a devnet that runs in the tab. */
export class UnsupportedByWalletError extends CrossyardError {
  readonly code: number = unsupported

  constructor(what: string, advice: string, cause?: unknown) {
    super('UnsupportedByWalletError', `A wrapped wallet cannot ${what}.`, { advice, cause })
  }
}
