import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { test as base, expect, type Locator, type Page } from '@playwright/test'
import { buildOnce, serve } from './site.ts'

/** The production build, under a sub-path. A console error or an outside request fails the test. */
export const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it.
    async ({}, use, { project }) => {
      // Playwright empties its output folder at the start of each run.
      const { url, close } = await serve(await buildOnce(join(project.outputDir, 'playground')))
      await use(url)
      close()
    },
    { scope: 'worker', timeout: 180_000 },
  ],
  baseURL: ({ site }, use) => use(site),
  actionTimeout: 60_000,
  permissions: ['clipboard-read', 'clipboard-write'],
  contextOptions: { reducedMotion: 'reduce' },
  viewport: { width: 1280, height: 800 },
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

/** The forms have fields of the same names, so this waits until the one before has gone. */
export async function openForm(page: Page, kind: string) {
  await page.goto(`#/send/${kind}`)
  await expect(page.locator(`[aria-current][href$="/send/${kind}"]`)).toBeVisible()
}

/** Opens a form, fills it in, and sends. It ends on the message's page. */
export async function send(page: Page, kind: string, values: Record<string, string> = {}) {
  await openForm(page, kind)
  for (const [name, value] of Object.entries(values)) await field(page, name).fill(value)
  await press(page, /and send$/)
  await expect(page).toHaveURL(/#\/messages\/0x/)
}

/** Exports the page's network, and opens the file under Node. */
export async function openExport(page: Page) {
  await page.goto('#/controls')
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Export')])
  const para = { type: 'parachain', id: 2000, name: 'Para', modules: ['echo', 'tokenGateway'] }
  // Here, because loading it takes seconds that the other specs need not spend.
  const { createDevnet } = await import('crossyard/devnet')
  return createDevnet({ from: readFileSync(await download.path()), moduleChains: { para } })
}
