import { readFileSync } from 'node:fs'
import type { Page } from '@playwright/test'
import { createDevnet } from 'crossyard/devnet'
import { audit, card, expect, expectStatus, field, follow, press, send, test } from './fixtures.ts'

const code = (page: Page) => card(page, 'SDK code').innerText()

/** Runs a program from the page under Node, on `devnet`. Resolves with what it prints. */
async function run(program: string, devnet) {
  globalThis.playgroundDevnet = devnet
  const source = program
    .replace(/(?<=^import [^']+ from ')[^']+/gm, (module) => import.meta.resolve(module))
    .replace(/await createDevnet\(.*\)/, 'globalThis.playgroundDevnet')
    .replace('console.log', 'export default ')
  return (await import(`data:text/javascript,${encodeURIComponent(source)}`)).default
}

test('every form quotes, sends, and shows code that does the same', async ({ page }) => {
  const programs = []
  async function sendAndKeepCode(kind: string) {
    await expect(card(page, 'Quote')).toContainText('Total')
    programs.push(await code(page))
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
    await audit(page, 'send-coin')
    await sendAndKeepCode('coin')
    await expectStatus(page, 'Delivered')
  })

  await test.step('a contract call', async () => {
    await page.goto('#/send/call')
    await field(page, 'note string').fill('')
    await expect(card(page, 'Quote')).toContainText('would reject this now: EmptyNote()')
    await field(page, 'note string').fill(`it's "me" \\`)
    await expect(card(page, 'Quote')).not.toContainText('EmptyNote')
    await audit(page, 'send-call')
    await sendAndKeepCode('call')
    await expectStatus(page, 'Delivered')
    await expect(card(page, 'Payload')).toContainText(`signnoteit's "me" \\`)
  })

  await test.step('a permit waits for a top-up', async () => {
    await page.goto('#/send/permit')
    await sendAndKeepCode('permit')
    await expectStatus(page, 'Stuck')
    await expect(page.getByText(/The deposit of .* is short by/)).toBeVisible()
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
    const standIn = page.getByRole('option', { name: /from Alpha/ })
    await field(page, 'Token').selectOption(await standIn.innerText())
    await expect(page.getByText(/You hold 100 /)).toBeVisible()
    await audit(page, 'send-bridge')
  })

  await test.step('a POST, a response and a GET', async () => {
    await page.goto('#/send/post')
    await field(page, "Relayer's fee").fill('2')
    await expect(card(page, 'Quote')).toContainText('Total2.096 DAI')
    await audit(page, 'send-post')
    programs.push(await code(page))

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

  await test.step('the code runs under Node, on the exported network', async () => {
    await page.goto('#/wallet')
    await field(page, 'Amount').fill('5')
    await press(page, 'Deposit')
    await expect(card(page, 'YAR hub deposit')).toContainText(/15\s\d{3}/)
    await page.goto('#/controls')
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Export')])
    const devnet = await createDevnet({ from: readFileSync(await download.path()) })
    try {
      expect(programs).toHaveLength(7)
      for (const program of programs) expect(await run(program, devnet), program).toBe('delivered')
    } finally {
      await devnet.close()
    }
  })
})
