import { expect, test } from 'crossyard/playwright'
import { devnetOptions } from '../src/network'

test.describe(() => {
  test.use({ devnetOptions })

  test('the page follows the wallet and the network of the test', async ({
    page,
    devnet,
    wallet,
    messages,
  }) => {
    const second = devnet.accounts[1].address
    await page.goto('./')
    await expect(page.getByTestId('account')).toHaveText(`${wallet.address} on Alpha`)
    await wallet.selectAccount(second)
    await wallet.switchChain(devnet.chains.beta.id)
    await expect(page.getByTestId('account')).toHaveText(`${second} on Beta`)

    const snapshot = await devnet.snapshot()
    await page.getByRole('button', { name: 'Send POST' }).click()
    const message = await messages.next({ timeout: 60_000 })
    expect(message).toMatchObject({ sentBy: second, sourceChainId: devnet.chains.alpha.id })
    await page.reload()
    await expect(page.getByRole('listitem')).toHaveText('ismp delivered')
    await devnet.revert(snapshot)
    await expect(page.getByRole('listitem')).toHaveCount(0)
    expect(page.workers()).toEqual([])

    await wallet.disconnect()
    await expect(page.getByRole('button')).toHaveText(['Connect Crossyard dev wallet'])
  })
})

test('an app with other options than the test is told so', async ({ page }) => {
  await page.goto('./')
  await expect(page.getByRole('alert')).toHaveText('ConflictingOptionsError')
})
