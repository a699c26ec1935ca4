import { audit, card, expect, expectStatus, field, follow, press, send, test } from './fixtures.ts'

const newcomer = `0x${'c0ffee'.padStart(40, '0')}`

test('a newcomer sends a YarTX and a POST, sees both arrive, and finds them after a reload', async ({
  page,
}) => {
  await page.goto('')
  await expect(page.getByText('No messages yet')).toBeVisible()
  await audit(page, 'overview-empty')

  await press(page, 'Send a coin from Alpha to Beta')
  await expect(page.locator('.traveller')).toBeVisible()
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
  await audit(page, 'message-yar')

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

  await page.reload()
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
})
