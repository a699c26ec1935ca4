import { once } from 'node:events'
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { test as base } from '@playwright/test'
import { rolldown } from 'rolldown'

/**
 * Runs before the worker's own code. After `{ hangAfterPuts: n }` it freezes inside the IndexedDB
 * transaction that makes the nth put, and tells the page, which can then kill it mid-write.
 * After `{ block: true }` its thread is blocked until someone fetches /wake.
 */
function installWriteTrap() {
  let putsLeft = Number.POSITIVE_INFINITY
  self.addEventListener('message', ({ data }) => {
    putsLeft = data?.hangAfterPuts ?? putsLeft
    if (!data?.block) return
    const request = new XMLHttpRequest()
    request.open('GET', '/block', false)
    self.postMessage({ isBlocked: true })
    request.send()
  })
  const { put } = IDBObjectStore.prototype
  IDBObjectStore.prototype.put = function (...args) {
    const request = put.apply(this, args)
    if (--putsLeft > 0) return request
    self.postMessage({ isHanging: true })
    for (;;);
  }
}

async function buildSite() {
  const input = fileURLToPath(new URL('page.ts', import.meta.url))
  const bundle = await rolldown({ input, platform: 'browser', logLevel: 'silent' })
  const { output } = await bundle.generate({ format: 'esm' })
  const { workerSource } = await import('../../dist/worker/devnet/workerSource.js')
  return new Map([
    ['/', '<!doctype html><title>Test</title><script type="module" src="/page.js"></script>'],
    ['/trappedWorker.js', `(${installWriteTrap})();${workerSource}`],
    ...output.map((chunk) => [`/${chunk.fileName}`, chunk.code]),
  ])
}

/** `page` is a blank page with page.ts loaded. `openTab` gives another, with the same storage. */
export const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it.
    async ({}, use) => {
      const files = await buildSite()
      const blocked = []
      const server = createServer(({ url }, response) => {
        const { pathname, searchParams } = new URL(url, 'http://127.0.0.1')
        if (pathname === '/block') return blocked.push(response)
        if (pathname === '/wake') for (const one of blocked.splice(0)) one.end()
        // A sandboxed page loads its modules across origins. The query adds more headers.
        const headers = {
          'content-type': pathname === '/' ? 'text/html' : 'text/javascript',
          'access-control-allow-origin': '*',
          ...Object.fromEntries(searchParams),
        }
        response.writeHead(files.has(pathname) ? 200 : 404, headers).end(files.get(pathname))
      })
      await once(server.listen(0, '127.0.0.1'), 'listening')
      await use(`http://127.0.0.1:${server.address().port}`)
      server.close().closeAllConnections()
    },
    { scope: 'worker' },
  ],
  openTab: ({ context, site }, use) =>
    use(async () => {
      const tab = await context.newPage()
      await tab.goto(site)
      return tab
    }),
  page: async ({ openTab }, use) => use(await openTab()),
})

export { expect } from '@playwright/test'
