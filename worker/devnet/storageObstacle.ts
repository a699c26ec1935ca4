import { StorageLockedError, StorageUnavailableError } from '../store/errors.ts'

const longestWaitMs = 8000

/** Rethrows a refusal of storage with its cause, which a page can see and its worker cannot. */
export async function explainRefusal(error: unknown): Promise<never> {
  const obstacle = error instanceof StorageUnavailableError && (await findObstacle())
  throw obstacle ? new StorageUnavailableError(obstacle, error.cause) : error
}

async function findObstacle(): Promise<string | undefined> {
  if (location.protocol === 'file:')
    return 'this page is a `file:` URL, whose workers get no storage here. Serve it from localhost'
  if (location.protocol === 'data:') return 'this page is a `data:` URL, which has no storage'
  if (origin === 'null')
    return 'this page is sandboxed without `allow-same-origin`, so it has no origin and no storage'
  if (!isSecureContext) {
    const isSecure = /^https:|^http:\/\/((.+\.)?localhost|127(\.\d+){3}|\[::1\])(:|$)/.test(origin)
    const culprit = isSecure ? 'a page that embeds this one' : 'this page'
    return `${culprit} is not on https or localhost, so there are no Web Locks`
  }
  if (!navigator.locks) return 'this browser has no Web Locks'
  return navigator.locks.query().then(
    () => undefined,
    () =>
      'the browser denies storage to this page, as it does when cookies or site data are blocked',
  )
}

/** IndexedDB keeps a request waiting, for ever, behind a connection that will not close. */
export function unlessBlocked<result>(persist: string, request: Promise<result>): Promise<result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new StorageLockedError(persist, 'tab')), longestWaitMs)
    request.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}
