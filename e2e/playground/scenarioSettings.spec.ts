import type { Page } from '@playwright/test'
import { audit } from './audit.ts'
import { card, expect, field, follow, press, send, test } from './fixtures.ts'

async function start(page: Page, title: string) {
  await follow(page, 'Scenarios')
  await page.getByRole('button', { name: title }).click()
  return card(page, title)
}

/** Stops the page's calls to the network once `text` shows, so that a reload finds it mid-story. */
async function reloadAt(page: Page, title: string, text: string) {
  await page.evaluate((text) => {
    const { postMessage } = Worker.prototype
    Worker.prototype.postMessage = function (...parameters) {
      if (!document.body.textContent.includes(text)) postMessage.apply(this, parameters)
    }
  }, text)
  const run = await start(page, title)
  await expect(run).toContainText(text)
  await expect(run).not.toContainText('Done')
  await page.reload()
  await follow(page, 'Controls')
}

test("a scenario counts its own message, and leaves the user's settings", async ({ page }) => {
  const [relayers, market, validators] = ['Relayers', 'ISMP relayer market', 'Validators'].map(
    (name) => card(page, name),
  )

  await test.step('with the relayers paused and other messages waiting', async () => {
    await send(page, 'permit', { Amount: '0.5' })
    await follow(page, 'Controls')
    await press(page, 'Pause all')
    await send(page, 'coin', { Amount: '7' })
    await send(page, 'teleport')
    const first = await start(page, 'A first message')
    await expect(first).toContainText(/Done.*Account 1 gained 1 BETA/)
    await expect(page.getByText('Relayers are paused.')).toBeVisible()
    await press(page, 'Resume')
  })

  await test.step('a reload in the race', async () => {
    await follow(page, 'Controls')
    await field(market, 'Name').fill('race-nimble')
    await field(market, 'Margin').fill('77')
    await press(market, 'Add')
    await press(page, 'Pause YAR relayer')
    await expect(page.getByText('YAR relayer is paused.')).toBeVisible()
    await reloadAt(page, 'A relayer race', 'Account 0 sends a POST')
    await expect(market.getByRole('listitem')).toHaveText([/^ismp/, /^race-nimble margin 77%/])
    await expect(relayers.getByRole('listitem').filter({ hasText: 'Paused' })).toHaveText([/^YAR/])

    const race = await start(page, 'A relayer race')
    await expect(race).toContainText(/Done.*race-nimble-2 earned 5 DAI/)
  })

  await test.step('a reload in the veto', async () => {
    await reloadAt(page, "A fisherman's veto", 'Two fishermen compare')
    await expect(validators).toContainText('active, with a challenge period of 0 seconds')
    await expect(market.getByRole('listitem')).toHaveText([/^ismp/, /^race-nimble margin 77%/])
    await press(page, 'Resume')
  })

  await test.step('what is in the way is named, and mended', async () => {
    await press(validators, 'Set')
    await press(validators, 'Sign both')
    await expect(validators).toContainText('is frozen')
    await press(market, 'Remove race-nimble')
    await expect(market).toContainText('Removed race-nimble.')
    await press(market, 'Remove ismp')
    await expect(market).toContainText('No relayer is left')

    const run = await start(page, 'A token to a parachain')
    await expect(run).toContainText(/Alpha is frozen.*period of 60 seconds.*no relayer left/)
    await audit(page, 'scenarios-blocked')
    await press(run, 'Mend it and run')
    await expect(run).toContainText(/Done.*60 YARD stay locked on Alpha, and 60 YARD exist on Para/)

    // It needs none of those, as the claim is made by hand.
    await expect(await start(page, 'A timeout and a refund')).toContainText(/Done.*5 DAI back/)
    await expect(page.locator('.message-row')).toBeInViewport({ ratio: 1 })
    await follow(page, 'Controls')
    await expect(validators).toContainText('active, with a challenge period of 60 seconds')
    await expect(market).toContainText('No relayer is left')
  })
})
