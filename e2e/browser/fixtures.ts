import { once } from 'node:events'
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { test as base } from '@playwright/test'
import { rolldown } from 'rolldown'

/**
 * Runs before the worker's own code. After `{ hangAfterPuts: n }` it freezes inside the IndexedDB
 * transaction that makes the nth put, and tells the page, which can then kill it mid-write.
 */
function installWriteTrap() {
  let putsLeft = Number.POSITIVE_INFINITY
  self.addEventListener('message', ({ data }) => {
    putsLeft = data?.hangAfterPuts ?? putsLeft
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
      const server = createServer(({ url }, response) => {
        const type = url === '/' ? 'text/html' : 'text/javascript'
        response.writeHead(files.has(url) ? 200 : 404, { 'content-type': type }).end(files.get(url))
      })
      await once(server.listen(0, '127.0.0.1'), 'listening')
      await use(`http://127.0.0.1:${server.address().port}`)
      server.close()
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
