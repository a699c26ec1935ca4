import { beforeAll, expect, test } from 'vitest'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { decodeRecord, encodeRecord } from '../../worker/store/records.ts'
import { faultyStore, openOn, walletOf } from '../support/devnet.ts'

const bob = '0x00000000000000000000000000000000000b0b00'
const options = { chains: { alpha: {} } }
const balance = (devnet) => devnet.client(31401).getBalance({ address: bob })
const pay = (devnet) =>
  walletOf(devnet, devnet.chains.alpha).sendTransaction({ to: bob, value: 1n })

let entries
let file
beforeAll(async () => {
  const store = createMemoryStore()
  const devnet = await openOn(store, options)
  await pay(devnet)
  file = await devnet.export()
  await devnet.close()
  entries = await store.scan('')
})

async function storedNetwork() {
  const store = createMemoryStore()
  await store.write(new Map(entries))
  return store
}

test('the clock, pool, snapshots and settings are there after reopening', async () => {
  const store = await storedNetwork()
  const first = await openOn(store, { ismp: { relayTimeouts: true } })
  const snapshot = await first.snapshot()
  await first.relayers.pause()
  await first.increaseTime(86_400)
  await first.provider(31401).request({ method: 'evm_setAutomine', params: [false] })
  await pay(first)
  const time = await first.now()
  await first.close()

  const devnet = await openOn(store)
  expect(Object.keys(devnet.chains)).toEqual(['alpha', 'yar'])
  expect((await devnet.config()).ismp.relayTimeouts).toBe(true)
  expect(await devnet.relayers.isPaused()).toBe(true)
  expect(await devnet.now()).toBeGreaterThanOrEqual(time)
  expect(await balance(devnet)).toBe(1n)
  await devnet.provider(31401).request({ method: 'evm_mine' })
  expect(await balance(devnet)).toBe(2n)
  await devnet.revert(snapshot)
  expect(await balance(devnet)).toBe(1n)
  await devnet.close()
})

const deleting = (prefix) => async (store) =>
  store.write(new Map((await store.scan(prefix)).map(([key]) => [key, undefined])))
const garbling = (prefix) => async (store) =>
  store.write(new Map((await store.scan(prefix)).map(([key]) => [key, Uint8Array.of(0xff)])))
const withManifest = (change) => async (store) => {
  const manifest = { ...decodeRecord(await store.get('manifest')), ...change }
  await store.write(new Map([['manifest', encodeRecord(manifest)]]))
}

test.each([
  ['a newer format', withManifest({ format: 2 }), {}, 'NewerFormatError'],
  [
    'another genesis',
    withManifest({ genesisHashes: { 31401: '0x00' } }),
    {},
    'DamagedStorageError',
  ],
  ['no manifest', deleting('manifest'), {}, 'DamagedStorageError'],
  ['a garbled manifest', garbling('manifest'), {}, 'DamagedStorageError'],
  ['a lost chain', deleting('data/chain/31401/'), {}, 'DamagedStorageError'],
  ['a garbled chain', garbling('data/chain/31401/'), {}, 'DamagedStorageError'],
  ['lost trie nodes', deleting('data/chain/31401/node/'), {}, 'DamagedStorageError'],
  ['a lost hub', deleting('data/ismp/'), {}, 'DamagedStorageError'],
  ['other options', async () => {}, { chains: { alpha: { id: 5 } } }, 'ConflictingOptionsError'],
])('a store with %s is refused and left as it is', async (_name, damage, given, name) => {
  const store = await storedNetwork()
  await damage(store)
  const before = await store.scan('')
  await expect(openOn(store, given)).rejects.toMatchObject({ name })
  expect(await store.scan('')).toEqual(before)
})

test('a first start that fails at any write is completed by the next', async () => {
  for (let allowed = 0, isOpen = false; !isOpen; allowed++) {
    const store = createMemoryStore()
    let writes = 0
    const first = await openOn(
      faultyStore(store, () => writes++ >= allowed),
      options,
    ).catch((error) => void expect(error.name).toBe('StorageFullError'))
    isOpen = first !== undefined
    await first?.close()

    const devnet = await openOn(store, options)
    await pay(devnet)
    expect(await balance(devnet)).toBe(1n)
    await devnet.close()
  }
})

test('a refused import, or one that cannot be written, changes nothing', async () => {
  let isFull = false
  const devnet = await openOn(faultyStore(await storedNetwork(), () => isFull))
  await pay(devnet)
  const other = await openOn(createMemoryStore(), { chains: { beta: {} } })
  const refusal = (bytes) => devnet.import(bytes).catch((error) => error.name)

  expect(await refusal(file.slice(0, -1))).toBe('InvalidArchiveError')
  expect(await refusal(await other.export())).toBe('ConflictingOptionsError')
  isFull = true
  expect(await refusal(file)).toBe('StorageFullError')
  expect(await balance(devnet)).toBe(2n)

  isFull = false
  await devnet.import(file)
  expect(await balance(devnet)).toBe(1n)
  await Promise.all([devnet.close(), other.close()])
})

test('`from` fills an empty store once, and never overwrites one', async () => {
  const store = createMemoryStore()
  const first = await openOn(store, { from: file })
  await pay(first)
  await first.close()

  const devnet = await openOn(store, { from: file })
  expect(await balance(devnet)).toBe(2n)
  await devnet.reset()
  expect(await balance(devnet)).toBe(0n)
  await devnet.close()
  await expect(openOn(store, { from: file })).rejects.toThrow('the file holds another network')
})
