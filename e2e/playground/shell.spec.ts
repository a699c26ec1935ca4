import { expect, press, test } from './fixtures.ts'

test('the page shows before the worker loads, and works by keyboard, offline and in either theme', async ({
  page,
  context,
}) => {
  let release
  const held = new Promise((resolve) => {
    release = resolve
  })
  await page.route('**/workerSource*', (route) => held.then(() => route.continue()))
  await page.goto('')
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible()
  await expect(page.getByText('Starting the network…')).toBeVisible()
  release()
  await expect(page.getByText('No messages yet')).toBeVisible()

  await context.setOffline(true)
  for (const key of ['Tab', 'Enter', 'Tab', 'Enter']) await page.keyboard.press(key)
  await expect(page.getByRole('link', { name: /Transfer of 1 BETA.*Delivered/ })).toBeVisible()
  await context.setOffline(false)

  await press(page, 'Switch theme')
  await page.goto('#/no/such/page')
  await page.reload()
  await expect(page.getByText('This track ends here')).toBeVisible()
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark')
  await page.goto(`#/messages/0x${'ab'.repeat(32)}`)
  await expect(page.getByText('No chain holds this message')).toBeVisible()
})

test('a worker that cannot load is explained', async ({ page }) => {
  const body = 'throw new Error("Damaged on the way")'
  await page.route('**/workerSource*', (route) =>
    route.fulfill({ contentType: 'text/javascript', body }),
  )
  await page.goto('')
  await expect(page.getByRole('heading', { name: 'The network is not running' })).toBeVisible()
  await expect(page.getByRole('alert')).toContainText('could not be fetched')
})
