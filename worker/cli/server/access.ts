import type { IncomingHttpHeaders } from 'node:http'
import { isIP } from 'node:net'
import { isLoopback, parseUrl } from '../urls.ts'

export type AccessOptions = {
  allowHost?: readonly string[] | undefined
  allowOrigin?: readonly string[] | undefined
}

/** Wallets call from these. */
const extensionSchemes = ['chrome-extension:', 'moz-extension:', 'safari-web-extension:']

/**
 * Why a request may not be answered, if so. The Origin check keeps other sites' pages away from the
 * unlocked accounts, and the Host check those that point their own name at this machine.
 */
export function findRefusal(
  { host = '', origin }: IncomingHttpHeaders,
  { allowHost = [], allowOrigin = [] }: AccessOptions,
): string | undefined {
  if (!isAllowedHost(host, allowHost))
    return 'This Host is not allowed. Start the server with --allow-host NAME.'
  if (origin !== undefined && !isAllowedOrigin(origin, allowOrigin))
    return 'This Origin is not allowed. Start the server with --allow-origin URL.'
  return undefined
}

function isAllowedHost(host: string, allowed: readonly string[]): boolean {
  const nameOf = (text: string): string => text.replace(/:\d+$/, '').toLowerCase()
  const name = nameOf(host)
  // Nobody can rebind an IP address.
  if (name === 'localhost' || isIP(name.replace(/^\[(.*)\]$/, '$1'))) return true
  return allowed.some((one) => one === '*' || nameOf(one) === name)
}

function isAllowedOrigin(origin: string, allowed: readonly string[]): boolean {
  const url = parseUrl(origin)
  if (url && (isLoopback(url) || extensionSchemes.includes(url.protocol))) return true
  return allowed.some((one) => one === '*' || one.replace(/\/$/, '').toLowerCase() === origin)
}
