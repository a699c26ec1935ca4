import { expect, test } from '@playwright/test'
import { installStandIn, StandInWallet } from '../wallet/standIn.ts'

export const click = (page, name) => page.getByRole('button', { name, exact: true }).click()
const rows = (page) => page.getByRole('listitem')

async function openConnected(page, url) {
  await page.goto(url)
  await click(page, 'Connect Crossyard dev wallet')
  await expect(page.getByTestId('balance')).toHaveText('10000')
}

async function sendBoth(page) {
  await click(page, 'Send coin')
  await expect(rows(page)).toHaveText(['yar delivered'])
  await click(page, 'Send POST')
  await expect(rows(page)).toHaveText(['ismp delivered', 'yar delivered'])
  await expect(page.getByTestId('bob')).toHaveText('1')
}

/** What depends on the bundler. `url` gives the app's address. */
export function bundlerFlows(url) {
  test('the bundled worker delivers a YarTX and a POST', async ({ page }) => {
    await openConnected(page, url())
    await sendBoth(page)
    expect(page.workers().map((worker) => worker.url())).toEqual([expect.stringMatching(/^blob:/)])
  })

  test("the app's own worker runs the network", async ({ page }) => {
    await openConnected(page, `${url()}?own-worker`)
    expect(page.workers().map((worker) => worker.url())).toEqual([expect.stringMatching(/^http/)])
  })
}

/** What is the same under any bundler. */
export function appFlows(url) {
  test('a call made while the worker loads is answered', async ({ page }) => {
    let release = () => {}
    const released = new Promise((resolve) => {
      release = resolve
    })
    await page.route(/workerSource/, (route) => released.then(() => route.continue()))
    const requested = page.waitForRequest(/workerSource/)
    await page.goto(url(), { waitUntil: 'commit' })
    await requested
    await page.evaluate(() => {
      window.early = window.devnet.client(31401).getChainId()
    })
    expect(page.workers()).toEqual([])
    release()
    expect(await page.evaluate(() => window.early)).toBe(31401)
  })

  for (const [name, query, script] of [
    ['the bundled worker', '', /workerSource/],
    ["the app's own worker", '?own-worker', /assets\/worker-/],
  ])
    test(`a 404 for ${name} is a named error`, async ({ page }) => {
      await page.context().route(script, (route) => route.fulfill({ status: 404 }))
      await page.goto(url() + query)
      const failure = await page.evaluate(() => window.devnet.id().catch(({ name }) => name))
      expect(failure).toBe('WorkerLoadError')
    })

  test('all goes on offline', async ({ page, context }) => {
    await openConnected(page, url())
    await context.setOffline(true)
    expect(await page.evaluate(() => navigator.onLine)).toBe(false)
    await click(page, 'Send coin')
    await expect(rows(page)).toHaveText(['yar delivered'])
    await expect(page.getByTestId('balance')).not.toHaveText('10000')
  })

  test('chain, account and disconnection outlast a reload', async ({ page }) => {
    await openConnected(page, url())
    await click(page, 'Switch to Beta')
    await click(page, 'Second account')
    const second = '0x70997970C51812dc3A010C7d01b50e0d17dc79C8 on Beta'
    await expect(page.getByTestId('account')).toHaveText(second)
    await page.reload()
    await expect(page.getByTestId('balance')).toHaveText('10000')
    await expect(page.getByTestId('account')).toHaveText(second)

    await click(page, 'Disconnect')
    await page.reload()
    // By the time that the worker has answered, wagmi has long tried to reconnect.
    await expect(page.getByTestId('bob')).toHaveText('0')
    await expect(page.getByRole('button')).toHaveText(['Connect Crossyard dev wallet'])
  })

  test('mounted hooks forget five reverted messages, and follow the next', async ({ page }) => {
    await openConnected(page, url())
    const snapshot = await page.evaluate(() => window.devnet.snapshot())
    for (let sent = 0; sent < 5; sent++) await click(page, 'Send coin')
    await expect(rows(page)).toHaveText(Array(5).fill('yar delivered'))
    await expect(page.getByTestId('bob')).toHaveText('5')

    await page.evaluate((id) => window.devnet.revert(id), snapshot)
    await expect(rows(page)).toHaveCount(0)
    await expect(page.getByTestId('balance')).toHaveText('10000')
    await expect(page.getByTestId('bob')).toHaveText('0')

    await click(page, 'Send coin')
    await expect(rows(page)).toHaveText(['yar delivered'])
    await expect(page.getByTestId('bob')).toHaveText('1')
  })

  test('the dev wallet answers an EIP-6963 request', async ({ page }) => {
    await page.goto(url())
    const found = await page.evaluate(async () => {
      const details = []
      addEventListener('eip6963:announceProvider', ({ detail }) => details.push(detail))
      dispatchEvent(new Event('eip6963:requestProvider'))
      const [{ info, provider }] = details
      return [details.length, info.name, await provider.request({ method: 'eth_chainId' })]
    })
    expect(found).toEqual([1, 'Crossyard dev wallet', '0x7aa9'])
  })

  test("a user's own wallet sends a YarTX and a POST by signing alone", async ({ page }) => {
    const standIn = new StandInWallet()
    await installStandIn(page, standIn)
    await page.goto(url())
    await click(page, 'Connect Stand-in')
    await expect(page.getByTestId('account')).toHaveText(`${standIn.key.address} on Alpha`)

    standIn.refusesNext = true
    await click(page, 'Send coin')
    await expect(page.getByRole('alert')).toHaveText('User rejected the request.')
    await sendBoth(page)

    await click(page, 'Switch to Beta')
    await expect(page.getByTestId('account')).toContainText('on Beta')
    await page.reload()
    await expect(page.getByTestId('balance')).toHaveText('10000')
    await expect(page.getByTestId('account')).toHaveText(`${standIn.key.address} on Beta`)
    expect(new Set(standIn.methods)).toEqual(
      new Set(['eth_accounts', 'eth_requestAccounts', 'eth_signTypedData_v4']),
    )
  })

  test('a wallet that announces itself late is listed once, wrapped', async ({ page }) => {
    const standIn = new StandInWallet()
    await installStandIn(page, standIn, { isLate: true })
    await page.goto(url())
    await click(page, 'Connect Stand-in')
    await expect(page.getByTestId('account')).toHaveText(`${standIn.key.address} on Alpha`)
  })
}
