export function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined
}

/** By its spelling alone: a name that merely resolves to this machine can change its mind. */
export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname)
}

/** The paths that `serve` and `relay` answer on. Any other may be an API key. */
const plainPath = /^\/(\d{1,10}|hub)?\/?$/

/** A URL without the parts that may be secret. */
export function publicUrl({ origin, pathname }: URL): string {
  return plainPath.test(pathname) ? `${origin}${pathname}`.replace(/\/$/, '') : origin
}

/** The pieces of a URL that must not be shown. */
export function secretsOf({ username, password, pathname, search }: URL): string[] {
  const segments = plainPath.test(pathname) ? [] : pathname.split('/')
  const values = search
    .slice(1)
    .split('&')
    .map((pair) => pair.slice(pair.indexOf('=') + 1))
  return [username, password, ...segments, ...values].filter(Boolean)
}
