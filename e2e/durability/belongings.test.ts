import { parseAbi } from 'viem'
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { watchNetwork } from '../../sdk/index.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { faultyStore, openOn } from '../support/devnet.ts'

let isFull = false
const devnet = await openOn(
  faultyStore(createMemoryStore(), () => isFull),
  { chains: { alpha: {} } },
)
const blank = await devnet.export()
beforeEach(() => devnet.import(blank))
afterAll(() => devnet.close())

const [alpha, yar] = [devnet.chains.alpha.id, devnet.chains.yar.id]
const address = '0x4444444444444444444444444444444444444444'
const abi = parseAbi(['function f((uint8 a) b) view returns (bool)', 'event E(address indexed a)'])
const shop = { address, name: 'Shop', abi }
const sources = { 'src/Shöp.sol': 'contract Shop {}', constructor: '' }

const rpc = (chainId, method, ...params) => devnet.provider(chainId).request({ method, params })
const place = (chainId, code = '0x6001') => rpc(chainId, 'anvil_setCode', address, code)
const listed = async () => (await devnet.contracts.list()).map((one) => [one.chainId, one.name])

describe('contracts', () => {
  test('a name follows its code at its address to every chain', async () => {
    await place(alpha)
    await devnet.contracts.add({ ...shop, sources })
    expect(await devnet.contracts.list()).toEqual([{ ...shop, chainId: alpha }])
    expect(await devnet.contracts.get({ chainId: yar, address })).toBeUndefined()

    await place(yar)
    const onYar = await devnet.contracts.get({ chainId: yar, address })
    expect(onYar).toEqual({ ...shop, chainId: yar, sources })
  })

  test('two contracts at one address keep their own names, and can be renamed and removed', async () => {
    await place(alpha)
    await place(yar, '0x6002')
    await devnet.contracts.add(shop)
    await devnet.contracts.add({ ...shop, chainId: yar, name: 'Till' })
    expect(await listed()).toEqual([
      [yar, 'Till'],
      [alpha, 'Shop'],
    ])
    await devnet.contracts.remove({ address, chainId: yar })
    expect(await listed()).toEqual([[alpha, 'Shop']])
    await devnet.contracts.remove({ address })
    expect(await listed()).toEqual([])
  })

  test.each([
    ['a revert', (snapshot) => devnet.revert(snapshot)],
    ['a reorg', () => rpc(alpha, 'anvil_rollback', 1)],
    ['a reset', () => devnet.reset()],
    ['other code', () => place(alpha, '0x6002')],
  ])('%s unlists a contract, and keeps the working source', async (_name, undo) => {
    const snapshot = await devnet.snapshot()
    await place(alpha)
    await devnet.contracts.add(shop)
    await devnet.sources.set('Shop.sol', 'contract Shop {')
    await undo(snapshot)
    expect(await listed()).toEqual([])
    expect(await devnet.sources.list()).toEqual({ 'Shop.sol': 'contract Shop {' })
  })

  test('a revert keeps the name of a contract that it keeps', async () => {
    await place(alpha)
    const snapshot = await devnet.snapshot()
    await devnet.contracts.add(shop)
    await devnet.revert(snapshot)
    expect(await listed()).toEqual([[alpha, 'Shop']])
  })

  test('a name that cannot be stored is not shown', async () => {
    await place(alpha)
    isFull = true
    const refusal = await devnet.contracts.add(shop).catch((error) => error.name)
    isFull = false
    expect([refusal, await listed()]).toEqual(['StorageFullError', []])
  })
})

test('snapshots are listed, named and released', async () => {
  const start = await devnet.now()
  const first = await devnet.snapshot({ name: 'empty' })
  await devnet.increaseTime(86_400)
  const second = await rpc(alpha, 'evm_snapshot')
  await place(alpha)
  await devnet.snapshots.rename(second, 'a day on')
  await devnet.snapshots.rename(first)
  const list = await devnet.snapshots.list()
  expect(list.map(({ id, name, time }) => [id, name, (time - start) / 86_400n])).toEqual([
    [first, undefined, 0n],
    [second, 'a day on', 1n],
  ])

  await devnet.snapshots.release(second)
  expect(await rpc(alpha, 'evm_revert', second)).toBe(false)
  expect(await devnet.client(alpha).getCode({ address })).toBe('0x6001')
  await devnet.revert(first)
  expect(await devnet.client(alpha).getCode({ address })).toBeUndefined()
  expect(await devnet.snapshots.list()).toEqual([])
})

test('an export holds contracts, sources and snapshots, and an import replaces them', async () => {
  const snapshot = await devnet.snapshot({ name: 'before' })
  await place(alpha)
  await devnet.contracts.add({ ...shop, sources })
  await devnet.sources.set('__proto__', '{"$bigint":"1"} \ud800')
  await devnet.sources.set('gone', '')
  await devnet.sources.remove('gone')

  const copy = await openOn(createMemoryStore(), { from: await devnet.export() })
  onTestFinished(() => copy.close())
  expect(await copy.contracts.get({ chainId: alpha, address })).toMatchObject({ abi, sources })
  expect(Object.entries(await copy.sources.list())).toEqual([
    ['__proto__', '{"$bigint":"1"} \ud800'],
  ])
  expect(await copy.snapshots.list()).toEqual(await devnet.snapshots.list())
  await copy.revert(snapshot)
  expect(await copy.contracts.list()).toEqual([])

  await devnet.import(blank)
  const lists = [devnet.contracts, devnet.sources, devnet.snapshots].map((part) => part.list())
  expect(await Promise.all(lists)).toEqual([[], {}, []])
})

test('each change is announced', async () => {
  const { multicall3 } = devnet.chains.alpha.contracts
  await devnet.settle()
  const onChange = vi.fn()
  onTestFinished(watchNetwork(devnet.clients, onChange))
  for (const change of [
    () => devnet.snapshot(),
    () => devnet.snapshots.rename('0x1', 'one'),
    () => devnet.snapshots.release('0x1'),
    () => devnet.contracts.add({ ...shop, ...multicall3 }),
    () => devnet.contracts.remove(multicall3),
    () => devnet.sources.set('a', ''),
    () => devnet.sources.remove('a'),
  ]) {
    await new Promise(setImmediate)
    onChange.mockClear()
    await change()
    await vi.waitFor(() => expect(onChange).toHaveBeenCalled())
  }
})

const nested = (depth) => (depth ? [{ type: 'tuple', components: nested(depth - 1) }] : [])

test.each([
  [() => devnet.contracts.add(shop), `no code at ${address} on any chain`],
  [() => devnet.contracts.add({ ...shop, chainId: 5 }), 'no chain with the id 5'],
  [() => devnet.contracts.add({ ...shop, name: '' }), 'Invalid `name`'],
  [() => devnet.contracts.add({ ...shop, abi: ['function f()'] }), 'Invalid `abi.0`'],
  [
    () => devnet.contracts.add({ ...shop, abi: [{ type: 'constructor', inputs: nested(99) }] }),
    'at most 32 deep',
  ],
  [() => devnet.contracts.add({ ...shop, sources: { a: 1 } }), 'Invalid `sources`'],
  [() => devnet.contracts.add({ ...shop, source: '' }), '`source`: there is no such option'],
  [() => devnet.contracts.get({ address }), 'Invalid `chainId`'],
  [() => devnet.contracts.remove(), 'Invalid `place`'],
  [() => devnet.sources.set('a'), 'Invalid `text`'],
  [() => devnet.sources.remove(), 'Invalid `path`'],
  [() => devnet.snapshot('name'), 'expected { name }'],
  [() => devnet.snapshots.rename('0x9', 'x'), 'no snapshot 0x9'],
  [() => devnet.revert({ toString: 0 }), 'Invalid `id`'],
  [() => devnet.snapshots.release('0x9'), 'no snapshot 0x9'],
])('bad input is refused by name (%#)', (call, message) => expect(call()).rejects.toThrow(message))
