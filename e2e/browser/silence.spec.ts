// Threads that are alive and do not answer.
import { expect, test } from './fixtures.ts'

const bob = '0x00000000000000000000000000000000000b0b00'
const pay = (tab) => tab.evaluate((to) => wallet.sendTransaction({ to, value: 1n }), bob)
const balance = (tab) => tab.evaluate((address) => wallet.getBalance({ address }), bob)
const failureOf = (tab, code) =>
  tab.evaluate(`(async () => ${code})().then(() => 'it passed', (error) => {
    const { name, mayHaveRun } = error.walk()
    return { name, mayHaveRun }
  })`)
const unresponsive = { name: 'DevnetUnresponsiveError', mayHaveRun: false }

const startTrapped = (tab) =>
  tab.evaluate(() => {
    window.worker = new Worker('/trappedWorker.js')
    return start({ worker })
  })
const block = (tab) =>
  tab.evaluate(async () => {
    await new Promise((resolve) => {
      worker.addEventListener('message', ({ data }) => data.isBlocked && resolve())
      worker.postMessage({ block: true })
    })
    // A call trusts a sign of life for a moment.
    await new Promise((resolve) => setTimeout(resolve, 500))
  })

test('while the leading worker is blocked, other tabs fail by name, and recover when it wakes', async ({
  page: leader,
  openTab,
  site,
}) => {
  await startTrapped(leader)
  const [tab, late, lazy] = [await openTab(), await openTab(), await openTab()]
  await tab.evaluate(async () => {
    await start({}, 1)
    window.heads = []
    const provider = devnet.provider(alpha.id)
    provider.on('message', ({ data }) => heads.push(Number(data.result.number)))
    await provider.request({ method: 'eth_subscribe', params: ['newHeads'] })
  })
  await late.evaluate(() => {
    window.worker = new Worker('/trappedWorker.js')
  })
  await lazy.evaluate(() => {
    const setup = wagmiDevnet()
    Object.assign(window, { devnet: setup.devnet, disconnects: 0 })
    setup.wallet.on('disconnect', () => disconnects++)
  })
  await block(leader)

  const ownCall = leader.evaluate(() => devnet.id())
  expect(
    await Promise.all([
      failureOf(tab, `wallet.sendTransaction({ to: '${bob}', value: 1n })`),
      failureOf(tab, 'devnet.increaseTime(1)'),
      failureOf(late, 'start({ worker })'),
      failureOf(lazy, 'devnet.id()'),
    ]),
  ).toEqual(Array(4).fill(unresponsive))

  await fetch(`${site}/wake`)
  const id = await ownCall
  await expect.poll(() => failureOf(tab, 'devnet.id()')).toBe('it passed')
  await late.evaluate(() => start({ worker }, 2))
  expect(await lazy.evaluate(async () => [await devnet.id(), disconnects])).toEqual([id, 0])
  for (const one of [tab, late]) await pay(one)
  expect(await balance(leader)).toBe(2n)
  await expect.poll(() => tab.evaluate(() => heads)).toEqual([1, 2])
})

test('a write that a leader hangs in may have run, and closing that tab ends the trouble', async ({
  page: leader,
  openTab,
}) => {
  await startTrapped(leader)
  const [tab, leaving] = [await openTab(), await openTab()]
  for (const one of [tab, leaving]) await one.evaluate(() => start({}, 1))
  await leader.evaluate(() => {
    worker.postMessage({ hangAfterPuts: 1 })
    return devnet.id()
  })
  expect(await failureOf(tab, 'devnet.increaseTime(1)')).toEqual({
    ...unresponsive,
    mayHaveRun: true,
  })
  await leaving.evaluate(() => devnet.close())

  await leader.close()
  await expect.poll(() => failureOf(tab, 'devnet.id()')).toBe('it passed')
  await pay(tab)
  expect(await balance(tab)).toBe(1n)
})

test('a leader that computes for a long time is waited for', async ({ page, openTab }) => {
  await page.evaluate(() => start())
  const [tab, late] = [await openTab(), await openTab()]
  await tab.evaluate(() => start({}, 1))
  const failures = tab.evaluate(async () => {
    const spin = { method: 'eth_call', params: [{ data: '0x5b5f56' }] }
    const messages = []
    // Enough at once that they outlast the patience of 7 s, however fast the machine is.
    for (let count = 1, took = 0; took < 8000; count = Math.ceil((count * 10_000) / took)) {
      const began = performance.now()
      const calls = Array.from({ length: count }, () => wallet.request(spin).catch((one) => one))
      messages.push(...(await Promise.all(calls)).map(({ details }) => details))
      took = performance.now() - began
    }
    return [...new Set(messages)]
  })
  await late.evaluate(() => start({}, 2))
  expect(await failures).toEqual([expect.stringContaining('out of gas')])
})

test("a page's own worker that stops answering, or never does, is named", async ({ page }) => {
  await page.clock.install()
  await startTrapped(page)
  await block(page)
  await page.evaluate(() => {
    const worker = new Worker(URL.createObjectURL(new Blob([''])))
    window.calls = [devnet.id(), createDevnet({ worker })].map((one) => one.catch(causeNames))
  })
  await page.clock.runFor(31_000)
  expect(await page.evaluate(() => Promise.all(calls))).toEqual([
    ['DevnetUnresponsiveError'],
    ['WorkerLoadError'],
  ])
})

test('a database that other code keeps open fails a deletion, and an opening behind it', async ({
  page,
}) => {
  await page.evaluate(async () => {
    await start()
    await devnet.close()
    window.held = await new Promise((resolve) => {
      indexedDB.open('crossyard').onsuccess = ({ target }) => resolve(target.result)
    })
  })
  for (const code of ["deleteDevnet('crossyard')", 'start()'])
    expect(await failureOf(page, code)).toEqual({ name: 'StorageLockedError' })
  await page.evaluate(() => held.close())
  await page.evaluate(() => start())
  await pay(page)
})
