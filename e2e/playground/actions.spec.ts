import { installStandIn, StandInWallet } from '../wallet/standIn.ts'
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

const button = (scope, name) => scope.getByRole('button', { name, exact: true })

test('an action fires once, its notice ends with its cause, and forms stay', async ({ page }) => {
  const [deposit, snapshots] = [card(page, 'YAR hub deposit'), card(page, 'Snapshots')]

  await test.step('a double click sends once', async () => {
    await openForm(page, 'coin')
    await expect(card(page, 'Quote')).toContainText('Total')
    await button(page, 'Connect and send').dblclick()
    await expectStatus(page, 'Delivered')
    await openForm(page, 'coin')
    // Both within one task, before React can draw the first.
    await button(page, 'Sign and send').evaluate((element) => [element.click(), element.click()])
    await expectStatus(page, 'Delivered')
    await follow(page, 'Messages')
    await expect(page.getByText('2 messages')).toBeVisible()
  })

  await test.step('a deposit is paid once, and any amount is withdrawn', async () => {
    await page.goto('#/wallet')
    await field(page, 'Account').selectOption({ index: 2 })
    await button(deposit, 'Deposit').dblclick({ delay: 150 })
    await expect(deposit).toContainText('Paid in 1 ALPHA on Alpha.')
    await expect(deposit.locator('.figure')).toHaveText(/^3\s000 YAR/)
    await field(deposit, 'Take out').fill('3001')
    await expect(deposit).toContainText(/The deposit holds 3\s000 YAR/)
    await expect(button(deposit, 'Withdraw')).toBeDisabled()
    await field(deposit, 'Take out').fill('5')
    await press(deposit, 'Withdraw')
    await expect(deposit).toContainText('Withdrew 5 YAR')
    await expect(deposit.locator('.figure')).toHaveText(/^2\s995 YAR/)

    await field(page, 'Account').selectOption({ index: 4 })
    await expect(deposit.locator('.figure')).toHaveText('0 YAR')
    await expect(deposit.getByRole('status')).toHaveCount(0)
  })

  await test.step('a lack of funds is told before sending', async () => {
    await field(deposit, 'Amount').fill('20000')
    await expect(deposit.getByRole('alert')).toContainText(
      /Account 4 holds 10\s000 ALPHA on Alpha, and this needs 20\s000 ALPHA\./,
    )
    await field(deposit, 'Amount').fill('10000')
    await press(deposit, 'Deposit')
    await expect(deposit.getByRole('alert')).toContainText('does not cover this and its gas')

    for (const [kind, name, lack] of [
      ['coin', 'Amount', /10\s000 ALPHA on Alpha, and this needs 412\s000\s000[.\d]* ALPHA/],
      ['bridge', 'Amount', /1\s000\s000 YUSD on Alpha, and this needs 2\s000\s000\s000 YUSD/],
      ['teleport', 'Amount', /1\s000\s000 YARD on Alpha, and this needs 2\s000\s000\s000 YARD/],
      ['post', "Relayer's fee", /000 DAI on Alpha, and this needs 2\s000\s000\s000.096 DAI/],
    ]) {
      await openForm(page, kind)
      await field(page, name).fill('2000000000')
      await expect(page.getByRole('alert')).toContainText(lack)
      await expect(button(page, 'Sign and send')).toBeDisabled()
    }
    await audit(page, 'send-lack')

    await openForm(page, 'teleport')
    await field(page, 'From').selectOption('Para')
    await expect(page.getByRole('alert')).toContainText('holds 0 YARD on Para')
    await expect(button(page, 'Use the faucet')).toBeHidden()
    await openForm(page, 'post')
  })

  await test.step('forms and filters outlive their view', async () => {
    await field(page, 'From').selectOption('Gamma')
    await follow(page, 'Messages')
    await field(page, 'From').selectOption('Beta')
    await field(page, 'Only mine').check()
    await follow(page, 'Controls')
    await field(page, 'Script').fill('chain g0 x1')
    await openForm(page, 'post')
    await expect(field(page, "Relayer's fee")).toHaveValue('2000000000')
    await expect(field(page, 'From').locator(':checked')).toHaveText('Gamma')
    await openForm(page, 'get')
    await expect(field(page, "Relayer's fee")).toHaveValue('0')
    await follow(page, 'Messages')
    await expect(field(page, 'From').locator(':checked')).toHaveText('Beta')
    await expect(field(page, 'Only mine')).toBeChecked()
    await follow(page, 'Controls')
    await expect(field(page, 'Script')).toHaveValue('chain g0 x1')
  })

  await test.step("a revert ends notices and a scenario's Done, and can be undone", async () => {
    await button(page, 'Take a snapshot').dblclick({ delay: 150 })
    await expect(snapshots).toContainText('Took “Snapshot')
    await expect(snapshots.getByRole('listitem')).toHaveCount(1)
    await follow(page, 'Scenarios')
    await page.getByRole('button', { name: 'A first message' }).dblclick()
    await expect(card(page, 'A first message')).toContainText('Done')
    await follow(page, 'Controls')
    await field(page, 'How many').fill('100')
    await press(page, 'Mine')
    // The notice can come before the new height.
    await expect(card(page, 'Blocks')).toContainText(/at block 1\d\d,.*Mined 100 blocks/)
    const tip = await card(page, 'Blocks').locator('.lead').innerText()

    await press(snapshots, 'Revert')
    await expect(snapshots).toContainText('The network is back at')
    await expect(card(page, 'Blocks')).not.toContainText('Mined')
    await expect(card(page, 'Blocks')).not.toContainText(tip)
    await press(snapshots, 'Undo')
    await expect(snapshots).toContainText('The revert is undone.')
    await expect(card(page, 'Blocks')).toContainText(tip)
    await expect(snapshots.getByRole('listitem')).toHaveCount(1)
    await follow(page, 'Scenarios')
    await expect(page.getByText('Pick a scenario')).toBeVisible()
  })

  await test.step('so does a reset in another tab', async () => {
    await follow(page, 'Network')
    await press(page, 'Send a coin from Alpha to Beta')
    await expect(page.getByText('Sent 1 BETA to Account 1.')).toBeVisible()
    const other = await page.context().newPage()
    await other.goto('#/controls')
    await press(other, 'Reset')
    await press(other, 'Delete')
    await expect(page.getByText('No messages yet')).toBeVisible()
    await expect(page.getByText('Sent 1 BETA to Account 1.')).toBeHidden()
  })
})

test('an own wallet gets through every form, and its prompt holds nobody up', async ({ page }) => {
  const wallet = new StandInWallet()
  const request = wallet.request.bind(wallet)
  let approve
  const prompt = new Promise((resolve) => {
    approve = resolve
  })
  wallet.request = async (call) => {
    if (call.method === 'eth_signTypedData_v4') await prompt
    return request(call)
  }
  await installStandIn(page, wallet)
  await page.goto('#/wallet')
  await press(page, /^Stand-in/)
  await expect(card(page, 'Balances')).toBeVisible()

  await test.step('the page stays where the user has gone', async () => {
    await openForm(page, 'coin')
    await press(page, 'Sign and send')
    await follow(page, 'POST')
    await follow(page, 'Coin')
    await expect(button(page, 'Sign and send')).toHaveAttribute('aria-disabled', 'true')
    await follow(page, 'POST')
    await field(page, 'Body').fill('Half a thou')
    approve()
    await expect(page.getByText('Coin transfer sent.')).toBeVisible()
    await expect(page).toHaveURL(/#\/send\/post$/)
    await expect(field(page, 'Body')).toBeFocused()
    await audit(page, 'stray')
    for (const width of [390, 1280]) {
      await page.setViewportSize({ width, height: 800 })
      await page.evaluate(() => scrollTo(0, document.body.scrollHeight))
      const notice = await page.locator('.stray').boundingBox()
      const last = await card(page, 'The same in code').boundingBox()
      expect(notice.y >= last.y + last.height || notice.x + notice.width <= last.x).toBe(true)
    }
    await follow(page, 'Follow the message.')
    await expectStatus(page, 'Delivered')
  })

  await test.step('a permit that the wallet will not sign becomes an approval', async () => {
    await send(page, 'permit')
    await press(page, 'Top up the deposit')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText('SenderAccount 8')
  })

  await test.step('the faucet gives what Bridge and Teleport send', async () => {
    await openForm(page, 'bridge')
    await expect(page.getByRole('alert')).toContainText('0 YUSD on Alpha, and this needs 100 YUSD')
    await press(page, 'Use the faucet')
    await expect(page.getByRole('alert')).toBeHidden()
    for (const kind of ['bridge', 'teleport']) {
      await send(page, kind)
      await expectStatus(page, 'Delivered')
    }
    await page.goto('#/wallet')
    await expect(page.getByRole('row', { name: 'Beta' })).toContainText('100 YUSD from Alpha')
    await expect(page.getByRole('row', { name: 'Para' })).toContainText('100 YARD')
  })
})
