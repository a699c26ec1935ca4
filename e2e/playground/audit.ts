import { AxeBuilder } from '@axe-core/playwright'
import { expect, type Page } from '@playwright/test'

const narrow = { width: 390, height: 844 }
const { CI, SCREENSHOTS } = process.env

async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze()
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
}

async function photograph(page: Page, name: string) {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    await page.evaluate(() => scrollTo(0, 0))
    const path = `${SCREENSHOTS}/${name}-${page.viewportSize().width}-${colorScheme}.png`
    await page.screenshot({ path, fullPage: true })
  }
}

/**
 * Runs axe on a view, and checks that it fits a phone. With CI set, axe sees it narrow and dark too.
 * With SCREENSHOTS set to a folder, it is saved there at both widths and in both themes.
 */
export async function audit(page: Page, name: string) {
  const wide = page.viewportSize()
  await expect(page.locator('main .spinner')).toHaveCount(0)
  await expectAccessible(page)
  if (SCREENSHOTS) await photograph(page, name)

  await page.setViewportSize(narrow)
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(narrow.width)
  if (SCREENSHOTS) await photograph(page, name)
  if (CI) {
    await page.emulateMedia({ colorScheme: 'dark' })
    await expectAccessible(page)
    await page.emulateMedia({ colorScheme: 'light' })
  }
  await page.setViewportSize(wide)
}
