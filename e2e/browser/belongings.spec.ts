import { expect, test } from './fixtures.ts'

test('another tab hears of names, sources and snapshots, and of their import', async ({
  page: leader,
  openTab,
}) => {
  await leader.evaluate(() => start())
  const tab = await openTab()
  await tab.evaluate(async () => {
    await start()
    await devnet.settle()
    sdk.watchNetwork(devnet.clients, async () => {
      const lists = [await devnet.contracts.list(), await devnet.snapshots.list()]
      const names = new Set(lists.flat().map(({ name }) => name))
      window.seen = [...names, ...Object.keys(await devnet.sources.list())]
    })
  })
  const seen = () => tab.evaluate(() => window.seen)

  await leader.evaluate(async () => {
    await devnet.contracts.add({ ...alpha.contracts.multicall3, name: 'Shop', abi: [] })
    await devnet.snapshot({ name: 'start' })
    await devnet.sources.set('Shop.sol', 'contract Shop {}')
    window.file = await devnet.export()
  })
  await expect.poll(seen).toEqual(['Shop', 'start', 'Shop.sol'])
  await leader.evaluate(() => devnet.reset())
  await expect.poll(seen).toEqual(['Shop.sol'])
  await leader.evaluate(() => devnet.import(file))
  await expect.poll(seen).toEqual(['Shop', 'start', 'Shop.sol'])
})
