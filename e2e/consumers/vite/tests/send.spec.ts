import { expect, test } from 'crossyard/playwright'
import { devnetOptions } from '../src/network'

test.use({ devnetOptions })

test('coin reaches Bob once the relayers run', async ({ page, devnet, messages }) => {
  await devnet.relayers.pause()
  await page.goto('./')
  await page.getByRole('button', { name: 'Send coin' }).click()

  const message = await messages.next()
  await expect(devnet).not.toHaveDelivered(message)
  await expect(page.getByRole('listitem')).toHaveText('yar pending')

  await devnet.relayers.resume()
  await expect(devnet).toHaveDelivered(message)
  await expect(page.getByTestId('bob')).toHaveText('1')
})

test('a refusal in the wallet is shown', async ({ page, wallet, messages }) => {
  await page.goto('./')
  wallet.rejectNextSignature()
  await page.getByRole('button', { name: 'Send coin' }).click()

  await expect(page.getByRole('alert')).toHaveText('User rejected the request.')
  expect(await messages.all()).toEqual([])
})
