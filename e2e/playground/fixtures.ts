import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { extname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { test as base, expect, type Locator, type Page } from '@playwright/test'
import { createDevnet } from 'crossyard/devnet'
import { build, type Rolldown } from 'vite'

const subPath = '/some/folder/'
const types = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.json': 'application/json',
}

/** An emulated GPU, and the pages of each window's address bar, cost seconds in every test. */
const args = ['--disable-gpu', '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup']

async function buildSite() {
  const root = fileURLToPath(new URL('../../playground', import.meta.url))
  const built = await build({ root, logLevel: 'error', build: { write: false } })
  const files = (built as Rolldown.RolldownOutput).output
  return new Map(files.map((file) => [subPath + file.fileName, file.code ?? file.source]))
}

/** The production build, under a sub-path. A console error or an outside request fails the test. */
export const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it.
    async ({}, use) => {
      const files = await buildSite()
      const server = createServer(({ url }, response) => {
        const path = url === subPath ? `${subPath}index.html` : url
        const headers = { 'content-type': types[extname(path)] ?? 'text/plain' }
        response.writeHead(files.has(path) ? 200 : 404, headers).end(files.get(path))
      })
      await once(server.listen(0, '127.0.0.1'), 'listening')
      await use(`http://127.0.0.1:${server.address().port}${subPath}`)
      server.close()
    },
    { scope: 'worker', timeout: 180_000 },
  ],
  baseURL: ({ site }, use) => use(site),
  actionTimeout: 60_000,
  permissions: ['clipboard-read', 'clipboard-write'],
  launchOptions: [({ launchOptions }, use) => use({ ...launchOptions, args }), { scope: 'worker' }],
  contextOptions: { reducedMotion: 'reduce' },
  viewport: { width: 1360, height: 860 },
  page: async ({ page, context, site }, use, testInfo) => {
    // Each test is a long story, since starting a network costs more than most steps.
    testInfo.setTimeout(600_000)
    const problems = []
    context.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
    context.on('weberror', (error) => problems.push(error.error().message))
    context.on('request', (request) => {
      const url = request.url()
      if (!url.startsWith(site) && !url.startsWith('blob:')) problems.push(`Requested ${url}`)
    })
    await use(page)
    expect(problems).toEqual([])
  },
})

export { expect }

export const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true })

export const press = (scope: Page | Locator, name: string | RegExp) =>
  scope.getByRole('button', { name, exact: true }).click()

export const follow = (scope: Page | Locator, name: string | RegExp) =>
  scope.getByRole('link', { name, exact: true }).first().click()

export const field = (scope: Page | Locator, name: string | RegExp) =>
  scope.getByLabel(name, { exact: true })

export const expectStatus = (page: Page, status: string) =>
  expect(page.getByRole('status', { name: 'Status' })).toHaveText(status)

/** Opens a form, fills it in, and sends. It ends on the message's page. */
export async function send(page: Page, kind: string, values: Record<string, string> = {}) {
  await page.goto(`#/send/${kind}`)
  for (const [name, value] of Object.entries(values)) await field(page, name).fill(value)
  await press(page, /and send$/)
  await expect(page).toHaveURL(/#\/messages\/0x/)
}

/** Exports the page's network, and opens the file under Node. */
export async function openExport(page: Page) {
  await page.goto('#/controls')
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Export')])
  const para = { type: 'parachain', id: 2000, name: 'Para', modules: ['echo', 'tokenGateway'] }
  return createDevnet({ from: readFileSync(await download.path()), moduleChains: { para } })
}
