import { once } from 'node:events'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { chromium } from '@playwright/test'
import { rolldown } from 'rolldown'
import { findBrowser, leanBrowser } from '../../support/findBrowser.ts'
import { ping, token } from '../artifacts.ts'

async function bundle(name) {
  const input = join(import.meta.dirname, `../browser/${name}.ts`)
  const build = await rolldown({ input, platform: 'browser', logLevel: 'silent' })
  const { output } = await build.generate({ format: 'esm', codeSplitting: false })
  return [`/${name}.js`, output[0].code]
}

async function serve() {
  const files = new Map([
    ['/', '<!doctype html><script type="module" src="/page.js"></script>'],
    ...(await Promise.all(['page', 'stockWorker'].map(bundle))),
  ])
  const server = createServer(({ url }, response) => {
    response.setHeader('content-type', url === '/' ? 'text/html' : 'text/javascript')
    response.end(files.get(url))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return `http://127.0.0.1:${server.address().port}`
}

/** Runs one of page.ts's works in Chromium. */
export async function run(folder, work) {
  // Any other context keeps IndexedDB in memory.
  const context = await chromium.launchPersistentContext(folder, {
    executablePath: findBrowser(),
    args: leanBrowser,
  })
  try {
    const page = await context.newPage()
    await page.goto(await serve())
    const result = await page.evaluate(
      ([name, artifacts]) => window.works[name](artifacts),
      [work, { ping, token }],
    )
    return { ...result, version: context.browser().version() }
  } finally {
    await context.close()
  }
}
