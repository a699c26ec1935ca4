import type { Page } from '@playwright/test'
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

async function expectMessages(page: Page, count: number) {
  await follow(page, 'Messages')
  await expect(page.getByText(count ? `${count} message` : 'No messages here')).toBeVisible()
  await follow(page, 'Controls')
}

test('with relayers paused, messages are stepped, funded, delivered by hand and timed out', async ({
  page,
}) => {
  await page.goto('#/controls')
  await press(page, 'Pause all')
  await expect(page.getByText('Relayers are paused.')).toBeVisible()

  await send(page, 'post')
  await expectStatus(page, 'On its way')
  await press(page, /^Mine Alpha to block/)
  await press(page, 'Fund')
  await expect(card(page, 'Fees')).toContainText('Added since1 DAI')
  await expect(page.getByRole('button', { name: 'Deliver it yourself' })).toBeVisible()
  await audit(page, 'message-paused')
  await press(page, 'Deliver it yourself')
  await expectStatus(page, 'Delivered')

  await send(page, 'post', { Timeout: '600' })
  const late = page.url()
  await follow(page, 'Controls')
  await press(page, 'Skip time')
  await expect(page.getByText('Skipped 1 hour on every chain.')).toBeVisible()
  await page.goto(late)
  await press(page, 'Claim the timeout')
  await expectStatus(page, 'Timed out')

  await test.step('a token from the parachain is funded and given back', async () => {
    await openForm(page, 'teleport')
    await field(page, 'From').selectOption('Para')
    await field(page, 'Token').selectOption('PARA (from Para)')
    await send(page, 'teleport')
    await press(page, 'Fund')
    await expect(card(page, 'Fees')).toContainText('Added since1 PARA')
    const url = page.url()
    await follow(page, 'Controls')
    await field(page, 'Skip').fill('2')
    await press(page, 'Skip time')
    await expect(page.getByText('Skipped 2 hours')).toBeVisible()
    await page.goto(url)
    await press(page, 'Claim the timeout')
    await expectStatus(page, 'Timed out')
    await follow(card(page, 'Payload'), 'Account 0')
    await expect(card(page, 'State')).toContainText(/Balance9\s999.9998 PARA/)
  })

  await send(page, 'coin')
  await expect(async () => {
    await press(page, 'Step')
    await expect(page.locator('[data-reached=true]').getByText('Fees locked')).toBeVisible({
      timeout: 500,
    })
  }).toPass()
  await press(page, 'Resume')
  await expectStatus(page, 'Delivered')

  await test.step('a relayer with a margin wants more, earns it and withdraws it', async () => {
    const market = card(page, 'ISMP relayer market')
    await follow(page, 'Controls')
    await field(market, 'Margin').fill('12,5 %')
    await press(market, 'Add')
    await expect(market).toContainText('rival margin 12.5%')
    await press(market, 'Remove ismp')
    await expect(market.getByRole('listitem')).toHaveCount(1)
    await send(page, 'post')
    await expect(page.getByText('No relayer finds its fee enough')).toBeVisible()
    await press(page, /^Add [\d.]+ DAI/)
    await expectStatus(page, 'Delivered')

    await follow(page, 'Controls')
    await expect(async () => {
      await market
        .getByRole('button', { name: 'Withdraw' })
        .click({ timeout: 1000 })
        .catch(() => {})
      await expect(market).toContainText(/Earned (0\.\d+) DAI, withdrawn \1 DAI/, { timeout: 2000 })
    }).toPass()
    await press(page, 'Pause rival')
    await press(page, 'Step rival')
    await expect(card(page, 'Relayers')).toContainText(/rival (had nothing to do|took a step)/)
  })
})

test('the network is mined, forked, lied to, saved and restored', async ({ page }) => {
  await page.goto('#/controls')
  const [blocks, validators, data] = ['Blocks', 'Validators', 'Data'].map((name) =>
    card(page, name),
  )

  await field(blocks, 'How many').fill('3')
  await press(blocks, 'Mine')
  await expect(blocks).toContainText('Alpha is at block 3, and final up to 1.')
  await press(blocks, 'Reorg')
  await expect(blocks.getByRole('alert')).toContainText('it is final')
  await field(blocks, 'How many').fill('2')
  await press(blocks, 'Reorg')
  await expect(blocks).toContainText('Replaced 2 blocks on Alpha.')

  await press(page, 'Take a snapshot')
  await press(validators, 'Set')
  await expect(validators).toContainText('active, with a challenge period of 60 seconds')
  await press(validators, 'Sign both')
  await expect(validators).toContainText('is frozen')
  await press(page, 'Run the script')
  await expect(page.getByText('The head is b3, and 3 assertions held.')).toBeVisible()
  await expect(card(page, 'Block tree')).toContainText('c3: Invalid')
  await audit(page, 'controls')
  const forks = card(page, 'Fork scenario')
  const buffer = Buffer.from('\ufeffchain g0 b1\r\ntop b1', 'utf16le')
  await forks.locator('input[type=file]').setInputFiles({ name: 'fork', mimeType: '', buffer })
  await expect(forks.getByRole('alert')).toContainText('line 2')
  await expect(field(page, 'Script')).toHaveValue('chain g0 b1\ntop b1')

  await send(page, 'post')
  await press(page, 'Restore the client')
  await press(page, 'Skip the challenge period')
  await expectStatus(page, 'Delivered')

  await follow(page, 'Controls')
  const [download] = await Promise.all([page.waitForEvent('download'), press(data, 'Export')])
  await page.reload()
  await press(page, 'Revert')
  await expect(validators).toContainText('a challenge period of 0 seconds')
  await expectMessages(page, 0)

  const upload = data.locator('input[type=file]')
  await upload.setInputFiles({
    name: 'notes.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('hi'),
  })
  await press(data, 'Replace')
  await expect(data.getByRole('alert')).toBeVisible()
  await upload.setInputFiles(await download.path())
  await press(data, 'Replace')
  await expect(data).toContainText('Imported')
  await expectMessages(page, 1)

  await press(data, 'Reset')
  await press(data, 'Delete')
  await expect(blocks).toContainText('Alpha is at block 0')
  await expectMessages(page, 0)
})
