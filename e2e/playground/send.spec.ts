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

test('every form quotes and sends', async ({ page }) => {
  async function auditAndSend(kind: string) {
    await expect(card(page, 'Quote')).toContainText('Total')
    await audit(page, `send-${kind}`)
    await send(page, kind)
  }

  await test.step('amounts are understood or explained', async () => {
    await openForm(page, 'coin')
    await field(page, 'Amount').fill('1,000')
    await expect(page.getByText('1,000 has two readings')).toBeVisible()
    await expect(page.getByRole('button', { name: 'Connect and send' })).toBeDisabled()
    await field(page, 'Amount').fill('0,5 ')
    await expect(page.getByText('Read as 0.5 BETA')).toBeVisible()
    await expect(card(page, 'Quote')).toContainText('Coin carried300 YAR')
    await auditAndSend('coin')
    await expectStatus(page, 'Delivered')
  })

  await test.step('a contract call', async () => {
    await openForm(page, 'call')
    await field(page, 'note string').fill('')
    await expect(card(page, 'Quote')).toContainText('would reject this now: EmptyNote()')
    await field(page, 'note string').fill(`it's "me" \\`)
    await expect(card(page, 'Quote')).not.toContainText('EmptyNote')
    await auditAndSend('call')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText(`signnoteit's "me" \\`)
  })

  await test.step('a permit waits for a top-up', async () => {
    await openForm(page, 'permit')
    await auditAndSend('permit')
    await expectStatus(page, 'Stuck')
    await expect(page.getByText(/The hub deposit of Account 0 is short by/)).toBeVisible()
    await audit(page, 'message-stuck')
    await press(page, 'Top up the deposit')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText('SenderAccount 8PayerAccount 0')
  })

  await test.step('a token crosses the bridge', async () => {
    await openForm(page, 'bridge')
    await auditAndSend('bridge')
    await expectStatus(page, 'Delivered')
    await openForm(page, 'bridge')
    await field(page, 'From').selectOption('Beta')
    await expect(field(page, 'Token')).toContainText('from Beta')
    const standIn = page.getByRole('option', { name: /from Alpha/ })
    await field(page, 'Token').selectOption(await standIn.innerText())
    await expect(page.getByText(/You hold 100 /)).toBeVisible()
  })

  await test.step('a POST, a response and a GET', async () => {
    await openForm(page, 'post')
    await field(page, "Relayer's fee").fill('2')
    await expect(card(page, 'Quote')).toContainText('Total2.096 DAI')
    await audit(page, 'send-post')

    await openForm(page, 'response')
    await auditAndSend('response')
    await follow(page, 'Follow the response')
    await expect(card(page, 'Payload')).toContainText('Got it: Anybody there?')
    await expectStatus(page, 'Delivered')

    await openForm(page, 'get')
    await auditAndSend('get')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText(/Balance10\s001.5 BETA/)
  })

  await test.step('a token goes to the parachain, and its coin comes back', async () => {
    await openForm(page, 'teleport')
    await expect(page.getByText(/You hold 1\s000\s000 YARD/)).toBeVisible()
    await expect(card(page, 'Quote')).toContainText('Total0.483 DAI')
    await auditAndSend('teleport')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText('Amount100 YARD')
    await card(page, 'Timeline').getByText('Proof', { exact: true }).nth(1).click()
    await expect(card(page, 'Timeline')).toContainText(/relay chain's state.*consensus/)
    await audit(page, 'message-teleport')

    await openForm(page, 'teleport')
    await field(page, 'From').selectOption('Para')
    await field(page, 'Token').selectOption('PARA (from Para)')
    await field(page, "Relayer's fee").fill('0,5')
    await expect(card(page, 'Quote')).toContainText('Total0.5001 PARA')
    await auditAndSend('teleport')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Fees')).toContainText('For the relayer0.5 PARA')
  })

  await test.step('the wallet shows what has moved', async () => {
    await page.goto('#/wallet')
    await expect(page.getByRole('row', { name: 'Para' })).toContainText(
      /9\s899.4998 PARA.*100 YARD/,
    )
    await field(page, 'Amount').fill('5')
    await press(page, 'Deposit')
    await expect(card(page, 'YAR hub deposit')).toContainText(/15\s\d{3}/)
  })
})
