import { createDevnet } from 'crossyard/devnet'
import { expect, test } from './fixtures.ts'

const bob = '0x00000000000000000000000000000000000b0b00'

const headsOf = (devnet) =>
  Promise.all(
    Object.values(devnet.chains).map(async ({ id }) => {
      const { hash, stateRoot } = await devnet.client(id).getBlock()
      return { hash, stateRoot }
    }),
  )
const headsIn = (page) => page.evaluate(`(${headsOf})(devnet)`)

for (const hangAfterPuts of [3, 60, 150]) {
  test(`a worker killed at put ${hangAfterPuts} of a relay loses nothing`, async ({ page }) => {
    const before = await page.evaluate(
      async ({ target, hangAfterPuts }) => {
        const worker = new Worker('/trappedWorker.js')
        await start({ worker })
        await devnet.relayers.pause()
        const message = await sdk.sendYarTx(wallet, { targetChain: beta, target, value: 7n })
        const address = alpha.contracts.yarRequest.address
        const proof = await wallet.getProof({
          address,
          storageKeys: [viem.zeroHash],
          blockNumber: 1n,
        })

        worker.addEventListener('message', ({ data }) => data.isHanging && worker.terminate())
        worker.postMessage({ hangAfterPuts })
        await devnet.relayers.resume()
        const interrupted = await devnet.settle().catch(causeNames)
        return { message, proof, interrupted }
      },
      { target: bob, hangAfterPuts },
    )
    expect(before.interrupted).toEqual(['CallInterruptedError'])

    const after = await page.evaluate(async ({ message, proof: { address } }) => {
      await start()
      const { outcome } = await sdk.waitForMessage(devnet.clients, { message })
      await devnet.settle()
      return {
        outcome,
        balance: await betaWallet.getBalance({ address: message.yarTx.target }),
        proof: await wallet.getProof({ address, storageKeys: [viem.zeroHash], blockNumber: 1n }),
      }
    }, before)
    expect(after).toEqual({ outcome: 'delivered', balance: 7n, proof: before.proof })
  })
}

test('a full quota is a named error, and leaves the last whole state', async ({ page, site }) => {
  const devtools = await page.context().newCDPSession(page)
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: site, quotaSize: 4_000_000 })

  const full = await page.evaluate(async (to) => {
    await start()
    for (let acknowledged = 0n; acknowledged < 500n; acknowledged++) {
      const data = viem.toHex(crypto.getRandomValues(new Uint8Array(60_000)))
      const failure = await wallet
        .sendTransaction({ to, value: 1n, data, gas: 3_000_000n })
        .then(() => undefined, causeNames)
      if (failure)
        return { acknowledged, failure, balance: await wallet.getBalance({ address: to }) }
    }
  }, bob)
  expect(full.failure).toContain('StorageFullError')
  expect(full.balance).toBe(full.acknowledged)

  await page.reload()
  await page.evaluate(() => start())
  expect(await page.evaluate(() => wallet.getBlockNumber())).toBe(full.acknowledged)

  await devtools.send('Storage.overrideQuotaForOrigin', { origin: site })
  await page.evaluate((to) => wallet.sendTransaction({ to, value: 1n }), bob)
  expect(await page.evaluate((address) => wallet.getBalance({ address }), bob)).toBe(
    full.acknowledged + 1n,
  )
})

test('without IndexedDB, the error names `persist: false`, which works', async ({ page }) => {
  await page.evaluate(() => {
    const script = `Object.defineProperty(self, 'indexedDB', { value: undefined })
      importScripts('${location.origin}/trappedWorker.js')`
    window.worker = () => new Worker(URL.createObjectURL(new Blob([script])))
  })
  await expect(page.evaluate(() => start({ worker }))).rejects.toThrow(
    /IndexedDB is unavailable.*persist: false/s,
  )
  await page.evaluate(() => start({ worker, persist: false }))
  expect(await page.evaluate(() => wallet.getChainId())).toBe(31401)
})

test('an open tab lets go when a newer schema wants the database', async ({ page, openTab }) => {
  await page.evaluate(() => start())
  const tab = await openTab()
  await tab.evaluate(
    () =>
      new Promise((resolve) => {
        indexedDB.open('crossyard', 2).onsuccess = ({ target }) => resolve(target.result.close())
      }),
  )
  expect(await page.evaluate(() => devnet.increaseTime(1).catch(causeNames))).toContain(
    'StorageFailedError',
  )
  await page.reload()
  await expect(page.evaluate(() => start())).rejects.toThrow('A newer version of Crossyard')
})

test('a network goes from the browser to Node and back with the same roots', async ({ page }) => {
  const exported = await page.evaluate(async (target) => {
    await start()
    await devnet.relayers.pause()
    await sdk.sendYarTx(wallet, { targetChain: beta, target, value: 7n })
    return devnet.export()
  }, bob)

  const devnet = await createDevnet({ from: exported })
  try {
    expect(await headsOf(devnet)).toEqual(await headsIn(page))
    await devnet.relayers.resume()
    await devnet.settle()

    await page.evaluate((file) => devnet.import(file), await devnet.export())
    await page.reload()
    await page.evaluate(() => start())
    expect(await headsIn(page)).toEqual(await headsOf(devnet))
    expect(await page.evaluate((address) => betaWallet.getBalance({ address }), bob)).toBe(7n)
  } finally {
    await devnet.close()
  }
})
