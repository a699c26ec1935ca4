import { createTestClient, parseAbi, walletActions } from 'viem'
import { audit } from './audit.ts'
import { search } from './contractSteps.ts'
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

const hashIn = (page, title, label) =>
  card(page, title).locator(`dt:text-is("${label}") + dd code`).textContent()

test('the explorer finds what any chain holds or held, and keeps its place', async ({ page }) => {
  await test.step('a transaction that a reorg dropped', async () => {
    await page.goto('#/scenarios')
    await press(page, /^A reorg drops a message/)
    await follow(page, 'The old block is now on a side branch.')
    await follow(page, /On a side branch/)
    const blockHash = await hashIn(page, 'Header', 'Hash')
    await card(page, 'Transactions')
      .getByTitle(/^0x.{64}$/)
      .click()
    await expect(card(page, 'Summary')).toContainText('ResultDropped')
    await expect(card(page, 'Logs')).toContainText('Send')
    await expect(card(page, 'Call trace')).toContainText('YarRequest.depositAndSend')
    await audit(page, 'transaction-dropped')
    const url = page.url()

    await search(page, blockHash)
    await expect(page.getByText('This block is on a side branch')).toBeVisible()
    await search(page, url.slice(-66))
    await expect(page).toHaveURL(url)
  })

  await test.step("the hub's and the parachain's transactions", async () => {
    await page.goto('#/send/post')
    await field(page, 'To').selectOption('Para')
    await send(page, 'post')
    await expectStatus(page, 'Delivered')
    for (const place of ['hub', 'para']) {
      await page.goto(`#/explorer/${place}/block/2`)
      const hash = await hashIn(page, 'Header', 'Transaction')
      const url = page.url()
      await audit(page, `block-${place}`)
      await follow(page, 'Explorer')
      await search(page, hash)
      await expect(page).toHaveURL(url)
    }
  })

  await test.step("an account's block and slot are in the URL", async () => {
    await page.goto('#/explorer/alpha')
    await follow(page, 'IsmpHost')
    await field(page, 'At block').fill('1')
    await field(page, 'Storage slot').fill('0x1f')
    await expect(page).toHaveURL(/\/1\/31$/)
    await expect(field(page, 'Storage slot')).toHaveValue('0x1f')
    await follow(page, 'Messages')
    await page.goBack()
    await expect(field(page, 'At block')).toHaveValue('1')
    await expect(field(page, 'Storage slot')).toHaveValue('31')
    await field(page, 'At block').fill('')
    await expect(page).toHaveURL(/\/latest\/31$/)
  })

  await test.step('a transaction in the pool, until it is mined', async () => {
    // The page's own chains mine each at once.
    const devnet = await openExport(page)
    const chain = devnet.chains.alpha
    const transport = devnet.transport(chain.id)
    const client = createTestClient({ mode: 'anvil', chain, transport }).extend(walletActions)
    await client.setAutomine(false)
    const hash = await client.writeContract({
      account: devnet.accounts[3],
      address: chain.contracts.swapRouter.address,
      abi: parseAbi(['function WETH()']),
      functionName: 'WETH',
    })
    const file = { name: 'pooled', mimeType: '', buffer: Buffer.from(await devnet.export()) }
    await devnet.close()
    await card(page, 'Data').locator('input[type=file]').setInputFiles(file)
    await press(page, 'Replace')
    await expect(page.getByText('Imported pooled.')).toBeVisible()

    await search(page, hash)
    await expect(card(page, 'Summary')).toContainText(/Waits for a block.*Account 3ToSwapRouter/)
    await expect(card(page, 'Input')).toHaveText('InputWETH')
    await expect(card(page, 'Call trace')).toBeHidden()
    await follow(page, 'Controls')
    await press(page, 'Mine')
    await page.goBack()
    await expect(card(page, 'Summary')).toContainText('Succeeded')
    await expect(card(page, 'Call trace')).toContainText('SwapRouter.WETH')
  })
})
