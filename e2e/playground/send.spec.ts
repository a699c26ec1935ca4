import type { Page } from '@playwright/test'
import { audit } from './audit.ts'
import {
  card,
  expect,
  expectStatus,
  field,
  follow,
  openExport,
  press,
  send,
  test,
} from './fixtures.ts'

async function copyCode(page: Page) {
  await press(page, 'Copy code')
  await expect(page.getByRole('button', { name: 'Copied' })).toBeVisible()
  return page.evaluate(() => navigator.clipboard.readText())
}

/** Runs a program from the page under Node. Resolves with what it prints. */
async function run(program: string) {
  const source = program
    .replace(/(?<=^import [^']+ from ')[^']+/gm, (module) => import.meta.resolve(module))
    .replace('console.log', 'export default ')
  return (await import(`data:text/javascript,${encodeURIComponent(source)}`)).default
}

/** The program, with `devnet` in place of a new network. */
function on(devnet, program: string) {
  globalThis.playgroundDevnet = devnet
  return program
    .replace(/await createDevnet\([^)]*\)/, 'globalThis.playgroundDevnet')
    .replace('await devnet.close()', '')
}

test('every form quotes, sends, and shows code that does the same', async ({ page }) => {
  const programs = []
  async function sendAndKeepCode(kind: string) {
    await expect(card(page, 'Quote')).toContainText('Total')
    await audit(page, `send-${kind}`)
    programs.push(await copyCode(page))
    await send(page, kind)
  }

  await test.step('amounts are understood or explained', async () => {
    await page.goto('#/send/coin')
    await field(page, 'Amount').fill('1,000')
    await expect(page.getByText('1,000 has two readings')).toBeVisible()
    await expect(page.getByRole('button', { name: 'Connect and send' })).toBeDisabled()
    await field(page, 'Amount').fill('0,5 ')
    await expect(page.getByText('Read as 0.5 BETA')).toBeVisible()
    await expect(card(page, 'Quote')).toContainText('Coin carried300 YAR')
    await sendAndKeepCode('coin')
    await expectStatus(page, 'Delivered')
  })

  await test.step('a contract call', async () => {
    await page.goto('#/send/call')
    await field(page, 'note string').fill('')
    await expect(card(page, 'Quote')).toContainText('would reject this now: EmptyNote()')
    await field(page, 'note string').fill(`it's "me" \\`)
    await expect(card(page, 'Quote')).not.toContainText('EmptyNote')
    await sendAndKeepCode('call')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText(`signnoteit's "me" \\`)
  })

  await test.step('a permit waits for a top-up', async () => {
    await page.goto('#/send/permit')
    await sendAndKeepCode('permit')
    await expectStatus(page, 'Stuck')
    await expect(page.getByText(/The hub deposit of Account 0 is short by/)).toBeVisible()
    await audit(page, 'message-stuck')
    await press(page, 'Top up the deposit')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText('SenderAccount 8PayerAccount 0')
  })

  await test.step('a token crosses the bridge', async () => {
    await page.goto('#/send/bridge')
    await sendAndKeepCode('bridge')
    await expectStatus(page, 'Delivered')
    await page.goto('#/send/bridge')
    await field(page, 'From').selectOption('Beta')
    await expect(field(page, 'Token')).toContainText('from Beta')
    const standIn = page.getByRole('option', { name: /from Alpha/ })
    await field(page, 'Token').selectOption(await standIn.innerText())
    await expect(page.getByText(/You hold 100 /)).toBeVisible()
  })

  await test.step('a POST, a response and a GET', async () => {
    await page.goto('#/send/post')
    await field(page, "Relayer's fee").fill('2')
    await expect(card(page, 'Quote')).toContainText('Total2.096 DAI')
    await audit(page, 'send-post')
    programs.push(await copyCode(page))

    await page.goto('#/send/response')
    await sendAndKeepCode('response')
    await follow(page, 'Follow the response')
    await expect(card(page, 'Payload')).toContainText('Got it: Anybody there?')
    await expectStatus(page, 'Delivered')

    await page.goto('#/send/get')
    await sendAndKeepCode('get')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText('balance10001500000000000000000')
  })

  await test.step('a token goes to the parachain, and its coin comes back', async () => {
    await page.goto('#/send/teleport')
    await expect(page.getByText(/You hold 1\s000\s000 YARD/)).toBeVisible()
    await expect(card(page, 'Quote')).toContainText('Total0.483 DAI')
    await sendAndKeepCode('teleport')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText('Amount100 YARD')
    await card(page, 'Timeline').getByText('Proof', { exact: true }).nth(1).click()
    await expect(card(page, 'Timeline')).toContainText(/relay chain's state.*consensus/)
    await audit(page, 'message-teleport')

    await page.goto('#/send/teleport')
    await field(page, 'From').selectOption('Para')
    await field(page, 'Token').selectOption('PARA (from Para)')
    await field(page, "Relayer's fee").fill('0,5')
    await expect(card(page, 'Quote')).toContainText('Total0.5001 PARA')
    await sendAndKeepCode('teleport')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Fees')).toContainText('For the relayer0.5 PARA')
  })

  await test.step('the code runs under Node, on the exported network', async () => {
    await page.goto('#/wallet')
    await expect(page.getByRole('row', { name: 'Para' })).toContainText(
      /9\s899.4998 PARA.*100 YARD/,
    )
    await field(page, 'Amount').fill('5')
    await press(page, 'Deposit')
    await expect(card(page, 'YAR hub deposit')).toContainText(/15\s\d{3}/)
    const devnet = await openExport(page)
    try {
      expect(programs).toHaveLength(9)
      // The last needs nothing that the page made, so it shows that its options are right.
      expect(await run(programs.pop())).toBe('delivered')
      for (const program of programs)
        expect(await run(on(devnet, program)), program).toBe('delivered')
    } finally {
      await devnet.close()
    }
  })
})
