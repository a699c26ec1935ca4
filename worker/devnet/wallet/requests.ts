// Reads the parameters that a wallet itself acts on.

import { RpcError, rpcErrorCodes } from '../../rpc/errors.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import { unsupportedMethod } from './errors.ts'

/** The requests for which an extension would show a prompt and use a key. */
export function needsSignature(method: string): boolean {
  return /^(personal_sign|eth_sign.*|eth_sendTransaction(Sync)?)$/.test(method)
}

export function paramsOf({ params }: RpcRequest): unknown[] {
  return Array.isArray(params) ? params : []
}

/** The chain to which a transaction, or the domain of typed data, binds its signature. */
export function assertSignsFor(chainId: number, request: RpcRequest): void {
  const [first, second] = paramsOf(request)
  const isTypedData = request.method.startsWith('eth_signTypedData')
  const named = Object(isTypedData ? domainOf(second) : first).chainId
  if (named === undefined || named === null || Number(named) === chainId) return
  throw new RpcError(
    rpcErrorCodes.invalidParams,
    `The ${isTypedData ? 'typed data' : 'transaction'} is for chain ${Number(named)}, but the wallet is on ${chainId}. Switch it first.`,
  )
}

function domainOf(typedData: unknown): unknown {
  try {
    return (typeof typedData === 'string' ? JSON.parse(typedData) : typedData).domain
  } catch {
    // The signer says what is wrong with it.
    return undefined
  }
}

/** MetaMask also takes `personal_sign` with the address first, where that is plain to see. */
export function inStandardOrder(request: RpcRequest): RpcRequest {
  const { method, params } = request
  const [first, second] = paramsOf(request)
  const isAddress = (one: unknown): boolean => /^0x[0-9a-f]{40}$/i.test(String(one))
  const isSwapped = method === 'personal_sign' && isAddress(first) && !isAddress(second)
  return { method, params: isSwapped ? [second, first] : params }
}

/** Of EIP-3326's and EIP-3085's requests. */
export function wantedChainId(request: RpcRequest): number {
  const { chainId } = Object(paramsOf(request)[0])
  if (/^(0x[0-9a-f]+|\d+)$/i.test(String(chainId))) return Number(chainId)
  throw new RpcError(
    rpcErrorCodes.invalidParams,
    `${request.method} takes a chain id in hex, as in [{ chainId: "0x7aa9" }].`,
  )
}

/** EIP-2255's one permission here is `eth_accounts`. A request that names none means that one. */
export function assertAccountsPermission(request: RpcRequest): void {
  const names = Object.keys(Object(paramsOf(request)[0]))
  if (names.length > 0 && !names.includes('eth_accounts'))
    throw unsupportedMethod(`The permission ${names[0]}`)
}
