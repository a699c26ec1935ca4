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

test("the user's own wallet and the built-in accounts both work", async ({ page }) => {
  const wallet = new StandInWallet()
  await installStandIn(page, wallet)
  const [balances, deposit] = [card(page, 'Balances'), card(page, 'YAR hub deposit')]
  await page.goto('#/wallet')
  await audit(page, 'connect')

  await press(page, /^Stand-in/)
  await expect(balances.getByRole('row', { name: 'Gamma' })).toContainText(/10\s000 GAMMA/)
  await press(page, 'Faucet')
  await expect(balances.getByRole('row', { name: 'Gamma' })).toContainText(/20\s000 GAMMA/)

  wallet.refusesNext = true
  await press(page, 'Deposit')
  await expect(deposit.getByRole('alert')).toContainText('rejected')
  await press(page, 'Deposit')
  await expect(deposit).toContainText(/3\s000 YAR/)
  await press(page, 'Withdraw all')
  await expect(deposit.locator('.figure')).toHaveText('0 YAR')

  await send(page, 'coin')
  await expectStatus(page, 'Delivered')
  await expect(card(page, 'Payload').getByTitle(wallet.key.address)).toHaveCount(2)
  await openForm(page, 'post')
  await field(page, 'From').selectOption('Para')
  await send(page, 'post')
  await expectStatus(page, 'Delivered')
  await expect(card(page, 'Payload').getByTitle(wallet.key.address)).toHaveCount(1)
  expect(wallet.methods).not.toContain('eth_sendTransaction')

  await page.goto('#/wallet')
  await press(page, 'Disconnect')
  await press(page, 'Built-in wallet')
  await field(page, 'Account').selectOption({ index: 2 })
  await follow(page, 'Account 2')
  await audit(page, 'wallet')
  await follow(page, 'Messages')
  await expect(page.getByText('2 messages')).toBeVisible()
  await field(page, 'Only mine').check()
  await expect(page.getByText('No messages here')).toBeVisible()
})
