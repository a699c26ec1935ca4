import { card, expect, follow, openExport, press, test } from './fixtures.ts'

const [total, perTransaction] = [5000, 20]

async function withManyMessages(devnet) {
  // Here, so that a run that skips this test does not load them.
  const { buildYarTx, yarRequestAbi } = await import('crossyard')
  const { createWalletClient, encodeFunctionData, parseAbi } = await import('viem')
  await devnet.relayers.pause()
  const { alpha, beta } = devnet.chains
  const { multicall3, yarRequest } = alpha.contracts
  const ends = { sender: multicall3.address, target: multicall3.address }
  const yarTx = buildYarTx({ initialChainId: alpha.id, targetChainId: beta.id, ...ends })
  const send = encodeFunctionData({ abi: yarRequestAbi, functionName: 'send', args: [yarTx] })
  const transport = devnet.transport(alpha.id)
  const wallet = createWalletClient({ account: devnet.accounts[0], chain: alpha, transport })
  for (let sent = 0; sent < total; sent += perTransaction)
    await wallet.writeContract({
      ...multicall3,
      abi: parseAbi(['function aggregate((address, bytes)[])']),
      args: [Array(perTransaction).fill([yarRequest.address, send])],
      gas: 2_000_000n,
    })
  return devnet.export().finally(() => devnet.close())
}

test('a list of 5,000 messages holds only the rows in view, and scrolls to its end', async ({
  page,
}) => {
  test.skip(!process.env.CI, 'Making 5,000 messages is slow.')
  test.slow()
  const buffer = Buffer.from(await withManyMessages(await openExport(page)))
  const data = card(page, 'Data')
  await data.locator('input[type=file]').setInputFiles({ name: 'long', mimeType: '', buffer })
  await press(data, 'Replace')
  await expect(data).toContainText('Imported')

  await page.evaluate(() => {
    window.longTasks = []
    const observer = new PerformanceObserver((list) => {
      window.longTasks.push(...list.getEntries().map(({ duration }) => duration))
    })
    observer.observe({ type: 'longtask' })
  })
  await follow(page, 'Messages')
  const last = page.locator(`[aria-posinset="${total}"]`)
  await expect(async () => {
    await page.keyboard.press('End')
    await expect(last).toContainText('On its way', { timeout: 1000 })
  }).toPass({ intervals: [0] })
  expect(await page.locator('.message-row').count()).toBeLessThan(30)
  await expect(page.getByText(/5\s000 messages/)).toBeVisible()

  // Reported, not asserted: a busy machine must fail nothing.
  const longTasks = await page.evaluate(() => window.longTasks)
  console.log(`${longTasks.length} long tasks, the longest ${Math.max(0, ...longTasks)} ms`)
})
