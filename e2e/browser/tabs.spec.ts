import { expect, test } from './fixtures.ts'

const bob = '0x00000000000000000000000000000000000b0b00'
const pay = (tab) => tab.evaluate((to) => wallet.sendTransaction({ to, value: 1n }), bob)
const balance = (tab) => tab.evaluate((address) => wallet.getBalance({ address }), bob)

async function watchHeads(tab) {
  await tab.evaluate(async () => {
    window.heads = []
    const provider = devnet.provider(alpha.id)
    provider.on('message', ({ data }) => heads.push(Number(data.result.number)))
    await provider.request({ method: 'eth_subscribe', params: ['newHeads'] })
  })
  return () => tab.evaluate(() => heads)
}

test('tabs that open together share one network, events included', async ({ page, openTab }) => {
  const tabs = [page, await openTab(), await openTab()]
  await Promise.all(tabs.map((tab, index) => tab.evaluate((i) => start({}, i), index)))
  const watchers = await Promise.all(tabs.map(watchHeads))

  for (const tab of tabs) await pay(tab)
  for (const heads of watchers) await expect.poll(heads).toEqual([1, 2, 3])
  expect(await Promise.all(tabs.map(balance))).toEqual([3n, 3n, 3n])
})

test('when the leading tab closes mid-call, every call settles and nothing runs twice', async ({
  page: leader,
  openTab,
}) => {
  await leader.evaluate(async () => {
    window.worker = new Worker('/trappedWorker.js')
    await start({ worker })
  })
  const tab = await openTab()
  await tab.evaluate(async (target) => {
    await start({}, 1)
    await devnet.relayers.pause()
    const message = await sdk.sendYarTx(wallet, { targetChain: beta, target, value: 7n })
    window.tracking = sdk.waitForMessage(devnet.clients, { message })
  }, bob)
  const heads = await watchHeads(tab)

  await leader.evaluate(() => {
    window.hanging = new Promise((resolve) => {
      worker.addEventListener('message', ({ data }) => data.isHanging && resolve())
    })
    worker.postMessage({ hangAfterPuts: 2 })
    return devnet.now()
  })
  await tab.evaluate((to) => {
    window.write = wallet.sendTransaction({ to, value: 1n }).catch((error) => error.walk())
  }, bob)
  await leader.evaluate(() => hanging)
  await tab.evaluate(() => {
    window.read = wallet.getChainId()
  })
  await leader.close()

  expect(await tab.evaluate(async () => [(await write).name, (await write).mayHaveRun])).toEqual([
    'CallInterruptedError',
    true,
  ])
  expect(await tab.evaluate(() => read)).toBe(31401)
  expect(await balance(tab)).toBe(0n)

  await tab.evaluate(() => devnet.relayers.resume())
  expect(await tab.evaluate(async () => (await tracking).outcome)).toBe('delivered')
  expect(await tab.evaluate((address) => betaWallet.getBalance({ address }), bob)).toBe(7n)
  await expect.poll(heads).toContain(2)
})

test('leadership passes on as each tab closes its devnet', async ({ page, openTab }) => {
  const tabs = [page, await openTab(), await openTab()]
  for (const tab of tabs) await tab.evaluate(() => start())
  for (const tab of tabs.slice(0, 2)) {
    await pay(tabs[2])
    await tab.evaluate(() => devnet.close())
  }
  await pay(tabs[2])
  expect(await balance(tabs[2])).toBe(3n)
})

test('once site data is cleared, every tab says so, and one reload is enough', async ({
  page: leader,
  openTab,
  site,
}) => {
  const tabs = [leader, await openTab(), await openTab()]
  for (const tab of tabs)
    await tab.evaluate(async () => {
      await start()
      window.gone = new Promise((resolve) => devnet.provider(alpha.id).on('disconnect', resolve))
    })
  await pay(leader)
  const devtools = await leader.context().newCDPSession(leader)
  await devtools.send('Storage.clearDataForOrigin', { origin: site, storageTypes: 'indexeddb' })
  for (const tab of tabs)
    expect(await tab.evaluate(() => gone.then(() => devnet.now()).catch(causeNames))).toContain(
      'StorageFailedError',
    )

  await tabs[2].reload()
  await tabs[2].evaluate(() => start())
  await pay(tabs[2])
  expect(await balance(tabs[2])).toBe(1n)
})

test('a second tab cannot contradict or delete the open network', async ({ page, openTab }) => {
  await page.evaluate(() => start())
  await pay(page)
  const tab = await openTab()
  await expect(tab.evaluate(() => start({ chains: { alpha: { id: 7 } } }))).rejects.toThrow(
    'chains.alpha.id: stored as 31401, now 7',
  )
  await expect(tab.evaluate(() => deleteDevnet('crossyard'))).rejects.toThrow('another tab')
  expect(await balance(page)).toBe(1n)

  await page.evaluate(() => devnet.close())
  await tab.evaluate(() => deleteDevnet('crossyard').then(() => start()))
  expect(await balance(tab)).toBe(0n)
})
