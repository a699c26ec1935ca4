import { audit } from './audit.ts'
import { card, expect, expectStatus, field, follow, press, send, test } from './fixtures.ts'

const newcomer = `0x${'c0ffee'.padStart(40, '0')}`

test('a newcomer sends a YarTX and a POST, sees both arrive, and finds them after a reload', async ({
  page,
}) => {
  await test.step('the page shows before the worker loads', async () => {
    let release
    const held = new Promise((resolve) => {
      release = resolve
    })
    await page.route('**/workerSource*', (route) => held.then(() => route.continue()), { times: 1 })
    await page.goto('')
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible()
    await expect(page.getByText('Starting the network…')).toBeVisible()
    release()
  })
  await expect(page.getByText('No messages yet')).toBeVisible()
  await expect(card(page, 'Network map')).toContainText(/YAR relayer.*Para.*Message relayer/)

  // The first message is sent by keyboard, and while the browser says that it is offline.
  await page.evaluate(() => dispatchEvent(new Event('offline')))
  await page.emulateMedia({ reducedMotion: 'no-preference' })
  for (const key of ['Tab', 'Enter', 'Tab', 'Enter']) await page.keyboard.press(key)
  await expect(page.locator('.traveller')).toBeVisible()
  await page.emulateMedia({ reducedMotion: 'reduce' })
  await expect(card(page, 'Latest messages')).toContainText('Transfer of 1 BETADelivered')
  await expect(card(page, 'Network map').getByRole('link', { name: 'Beta' })).not.toContainText(
    '#0',
  )

  await send(page, 'coin', { Recipient: newcomer, Amount: ' 2,5 ' })
  await expectStatus(page, 'Delivered')
  await expect(card(page, 'Timeline').getByRole('heading', { level: 3 })).toHaveText([
    'Sent',
    'Final on the source',
    'Recorded on the hub',
    'Fees locked',
    'Target called',
    'Completed and settled',
  ])
  await expect(card(page, 'Payload')).toContainText('2.5 BETA')
  await expect(card(page, 'Fees')).toContainText(/Locked.*Used.*Returned/)

  const markup = '<img src=x onerror=alert(1)> hello'
  await send(page, 'post', { Body: markup })
  await expectStatus(page, 'Delivered')
  await expect(card(page, 'Timeline').getByRole('heading', { level: 3 })).toHaveText([
    'Sent',
    'Final on the source',
    'Proven to the hub',
    "The hub's block verified",
    'Delivered',
  ])
  await expect(card(page, 'Payload')).toContainText(markup)

  await press(page, 'Switch theme')
  await page.reload()
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark')
  await press(page, 'Switch theme')
  await expectStatus(page, 'Delivered')
  const delivery = card(page, 'Timeline').getByRole('listitem').last()
  await delivery.getByText('Proof', { exact: true }).click()
  await expect(delivery).toContainText(/handlePostRequests.*multiproof/)
  await delivery.getByText('Call trace').click()
  await expect(page.getByText('Mailbox.onAccept')).toBeVisible()
  await audit(page, 'message-ismp')

  await follow(page, 'Messages')
  await expect(page.locator('.message-row')).toHaveText([
    /POST “<img.*Delivered/,
    /2.5 BETADelivered/,
    /1 BETADelivered/,
  ])
  await audit(page, 'messages')
  await field(page, 'From').selectOption('Gamma')
  await expect(page.getByText('No messages here')).toBeVisible()

  await follow(page, 'Network')
  await audit(page, 'overview')

  await test.step('dead ends are explained', async () => {
    await page.goto('#/no/such/page')
    await expect(page.getByText('This track ends here')).toBeVisible()
    await page.goto(`#/messages/0x${'ab'.repeat(32)}`)
    await expect(page.getByText('No chain holds this message')).toBeVisible()

    const body = 'throw new Error("Damaged on the way")'
    await page.route('**/workerSource*', (route) =>
      route.fulfill({ contentType: 'text/javascript', body }),
    )
    await page.reload()
    await expect(page.getByRole('heading', { name: 'The network is not running' })).toBeVisible()
    await expect(page.getByRole('alert')).toContainText('could not be fetched')
  })
})
