import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { callModule } from '../../sdk/index.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { faultyStore, openOn, walletOf } from '../support/devnet.ts'

afterEach(() => vi.useRealTimers())

/** A parachain with a call that returns only when the test lets it. */
async function withStuckCall() {
  const store = createMemoryStore()
  let release
  const calls = { wait: () => new Promise((resolve) => (release = resolve)) }
  const devnet = await openOn(store, {
    chains: { alpha: {} },
    moduleChains: { para: { type: 'parachain', id: 2000, modules: ['slow'] } },
    modules: { slow: { calls } },
  })
  onTestFinished(() => devnet.close())
  const [snapshot, file] = [await devnet.snapshot(), await devnet.export()]
  const wallet = walletOf(devnet, devnet.moduleChains.para)
  const stuck = callModule(wallet, { module: 'slow', call: 'wait' }).catch((error) => error)
  await expect.poll(() => release).toBeDefined()
  return { devnet, store, snapshot, file, stuck, release }
}

test.each([
  ['close', ({ devnet }) => devnet.close()],
  ['revert', ({ devnet, snapshot }) => devnet.revert(snapshot)],
  ['reset', ({ devnet }) => devnet.reset()],
  ['import', ({ devnet, file }) => devnet.import(file)],
])('%s leaves behind a module that never returns', async (name, act) => {
  const scene = await withStuckCall()
  const { devnet, store, stuck, release } = scene
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true })
  const acted = act(scene)
  const hurry = setInterval(() => vi.advanceTimersByTime(1000), 5)
  await acted.finally(() => clearInterval(hurry))
  expect((await stuck).message).toContain('was given up')

  if (name !== 'close') await devnet.relayers.pause()
  const before = await store.scan('')
  release()
  await new Promise(setImmediate)
  expect(await store.scan('')).toEqual(before)
  if (name !== 'close') await devnet.faucet(devnet.accounts[1].address)
})

test('a refused revert or import waits for nothing, and interrupts nothing', async () => {
  const { devnet, stuck, release } = await withStuckCall()
  await expect(devnet.revert('0x99')).rejects.toThrow('no snapshot')
  await expect(devnet.import(Uint8Array.of(1))).rejects.toThrow('file was refused')
  release()
  expect(await stuck).not.toBeInstanceOf(Error)
})

test('a network that fails to reopen says so, and can be exported and reset', async () => {
  const store = createMemoryStore()
  let writesLeft = Number.POSITIVE_INFINITY
  const devnet = await openOn(
    faultyStore(store, () => writesLeft-- <= 0),
    { chains: { alpha: {} } },
  )
  onTestFinished(() => devnet.close())
  writesLeft = 1
  await expect(devnet.reset()).rejects.toMatchObject({ name: 'StorageFullError' })
  await expect(devnet.settle()).rejects.toMatchObject({ name: 'StorageFullError' })
  expect(await devnet.export()).toBeInstanceOf(Uint8Array)

  writesLeft = Number.POSITIVE_INFINITY
  await devnet.reset()
  expect(await devnet.client(31401).getBlockNumber()).toBe(0n)
})

test('a revert gets past a long mining run, and the network goes on', async () => {
  const devnet = await openOn(createMemoryStore(), { chains: { alpha: {} } })
  onTestFinished(() => devnet.close())
  const snapshot = await devnet.snapshot()
  const mining = devnet.provider(31401).request({ method: 'anvil_mine', params: [100_000] })
  const [mined] = await Promise.allSettled([mining, devnet.revert(snapshot)])
  expect(mined.reason.message).toContain('interrupted')
  await devnet.provider(31401).request({ method: 'evm_mine' })
  expect(await devnet.client(31401).getBlockNumber()).toBe(1n)
})
