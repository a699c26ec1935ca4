import { audit } from './audit.ts'
import {
  card,
  expect,
  expectStatus,
  field,
  follow,
  openForm,
  press,
  send,
  test,
} from './fixtures.ts'

test('a stranded transfer and an unpaid permit are told as they are, and mended', async ({
  page,
}) => {
  await openForm(page, 'call')
  // It has no `receive`, so it refuses coin.
  const guestbook = await field(page, 'Contract').inputValue()

  await test.step('a stand-in goes back to a contract that refuses the coin', async () => {
    await openForm(page, 'bridge')
    await field(page, 'Token').selectOption('ALPHA (native coin)')
    await send(page, 'bridge', { Amount: '3' })
    await expectStatus(page, 'Delivered')
    await openForm(page, 'bridge')
    await field(page, 'From').selectOption('Beta')
    const standIn = page.getByRole('option', { name: 'ALPHA (from Alpha' })
    await field(page, 'Token').selectOption(await standIn.innerText())
    await send(page, 'bridge', { Recipient: guestbook })
    await expectStatus(page, 'Rejected')
    const first = page.url()
    await expect(page.getByText('The bridge holds the 3 ALPHA.')).toBeVisible()
    await expect(page.getByRole('alert')).not.toContainText('coin')
    await audit(page, 'message-stranded')

    await press(page, 'Retry')
    await expect(page).not.toHaveURL(first)
    await expectStatus(page, 'Rejected')
    await press(page, 'Refund')
    await expectStatus(page, 'Delivered')
    await page.goto(first)
    await expect(page.getByText('A refund gave the 3 ALPHA back to Account 0')).toBeVisible()
    await follow(page, 'Messages')
    // In any order: two chains can send in the same second.
    for (const row of ['Refund of 3 ALPHADelivered', 'Retry of 3 ALPHARejected'])
      await expect(page.locator('.message-row', { hasText: row })).toHaveCount(1)
    await page.goto('#/wallet')
    await expect(page.getByRole('row', { name: 'Beta' })).toContainText('3 ALPHA from Alpha')
  })

  await test.step('a receiver that fails', async () => {
    await send(page, 'post', { Receiver: guestbook })
    await expect(
      page.getByText('It cannot be delivered while Guestbook fails: reverted without a reason.'),
    ).toBeVisible()
  })

  await test.step('a top-up of more than the account has in YAR coin is paid once', async () => {
    await page.goto('#/wallet')
    await field(page, 'Account').selectOption({ index: 2 })
    await send(page, 'permit', { Amount: '20' })
    await expect(
      page.getByText(/A top-up takes 4\.\d+ ALPHA on Alpha from Account 2/),
    ).toBeVisible()
    const url = page.url()
    await follow(page, 'Controls')
    await press(page, 'Pause YAR relayer')
    await expect(page.getByText('YAR relayer is paused.')).toBeVisible()
    await page.goto(url)
    const topUp = page.getByRole('button', { name: 'Top up the deposit' })
    await topUp.click({ clickCount: 3, delay: 100 })
    await expect(page.getByText(/Paid in 4\.\d+ ALPHA on Alpha/)).toBeVisible()
    await page.reload()
    await expect(
      page.getByText(/A top-up of 12\s\d+.* is on its way. YAR relayer is paused/),
    ).toBeVisible()
    await expect(topUp).toBeHidden()
    await audit(page, 'message-held-up')
    await press(page, 'Resume it')
    await expectStatus(page, 'Delivered')
    await page.goto('#/wallet')
    await expect(page.getByRole('row', { name: 'Alpha' })).toContainText(/9\s995\.\d+ ALPHA/)

    await send(page, 'permit', { Amount: '900000' })
    await expect(page.getByText('Account 2 has that much on no chain.')).toBeVisible()
    await expect(topUp).toBeHidden()
  })
})

test('the banner follows each relayer, and fees are told as they stand', async ({ page }) => {
  const [relayers, market] = [card(page, 'Relayers'), card(page, 'ISMP relayer market')]

  await test.step('all are paused, and resumed one by one', async () => {
    await page.goto('#/controls')
    await press(page, 'Pause all')
    await expect(page.getByText('Relayers are paused.')).toBeVisible()
    const resume = relayers.getByRole('button', { name: /^Resume/ })
    for (let left = await resume.count(); left > 0; left--) {
      if (left === 1) await expect(page.getByText(/is paused. The others run/)).toBeVisible()
      await resume.first().click()
      await expect(resume).toHaveCount(left - 1)
    }
    await expect(page.getByText(/(is|are) paused/)).toBeHidden()
    await press(market, 'Add')
    await expect(relayers).toContainText('rival Running')
    await press(market, 'Remove rival')
    await press(market, 'Undo')
    await expect(market).toContainText('rival margin 20%')
    await press(market, 'Remove rival')
    await expect(market).toContainText('Removed rival.')
  })

  await test.step('a coin says that it waits for the one paused relayer', async () => {
    await press(page, 'Pause YAR relayer')
    await send(page, 'coin')
    await expect(page.getByText(/^Waiting for .* YAR relayer is paused\.$/)).toBeVisible()
    await press(page, 'Resume it')
    await expectStatus(page, 'Delivered')
  })

  await test.step("a GET's quote and its message agree", async () => {
    await openForm(page, 'get')
    await expect(card(page, 'Quote')).toContainText(/Protocol fee0 DAI.*timeout0.096 DAI/)
    await send(page, 'get')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Fees')).toContainText('For the relayer0.096 DAI')
  })

  await test.step('a fee that a challenge period holds back', async () => {
    await follow(page, 'Controls')
    await press(market, 'Withdraw')
    await expect(market).toContainText('ismp asked the hub for 0.096 DAI.')
    await expect(market).toContainText('withdrawn 0.096 DAI')
    const validators = card(page, 'Validators')
    await field(validators, 'Chain').selectOption('Beta')
    await field(validators, 'Challenge period').fill('3600')
    await press(validators, 'Set')
    await expect(validators).toContainText('The hub waits')
    await send(page, 'post', { "Relayer's fee": '2' })
    await expectStatus(page, 'Delivered')
    await follow(page, 'Controls')
    await press(market, 'Withdraw')
    await expect(market).toContainText('Nothing is proven yet.')

    await press(market, 'Remove ismp')
    await expect(market).toContainText('ismp has not been paid 2 DAI.')
    await audit(page, 'controls-question')
    await press(market, 'Cancel')
    await expect(market.getByRole('listitem')).toHaveCount(1)
    await press(market, 'Remove ismp')
    await press(market, 'Remove it anyway')
    await expect(market).toContainText('No relayer is left')
    await send(page, 'post')
    await expect(page.getByText('has no relayer left.')).toBeVisible()
    await press(page, 'Deliver it yourself')
    await expectStatus(page, 'Delivered')
  })
})
