import { once } from 'node:events'
import { createServer } from 'node:http'
import { extname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { AxeBuilder } from '@axe-core/playwright'
import { test as base, expect, type Locator, type Page } from '@playwright/test'
import { build, type Rolldown } from 'vite'

const subPath = '/some/folder/'
const types = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.json': 'application/json',
}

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
  viewport: { width: 1360, height: 860 },
  page: async ({ page, context, site }, use) => {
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

async function expectAccessible(axe: AxeBuilder) {
  const { violations } = await axe
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze()
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
}

/** Runs axe on the view, wide and light, then narrow and dark. Set SCREENSHOTS to a folder to see it. */
export async function audit(page: Page, name: string) {
  const wide = page.viewportSize()
  const narrow = { width: 390, height: 844 }
  await expect(page.locator('main .spinner')).toHaveCount(0)
  await expectAccessible(new AxeBuilder({ page }))

  await page.setViewportSize(narrow)
  await page.emulateMedia({ colorScheme: 'dark' })
  await expectAccessible(new AxeBuilder({ page }))
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(narrow.width)

  for (const size of process.env.SCREENSHOTS ? [wide, narrow] : [])
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.setViewportSize(size)
      await page.emulateMedia({ colorScheme })
      await page.evaluate(() => scrollTo(0, 0))
      const path = `${process.env.SCREENSHOTS}/${name}-${size.width}-${colorScheme}.png`
      await page.screenshot({ path, fullPage: true })
    }
  await page.setViewportSize(wide)
  await page.emulateMedia({ colorScheme: 'light' })
}
