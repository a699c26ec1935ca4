import { keccak256, parseEther, toHex } from 'viem'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { alice, bob, openTestChain } from '../../e2e/support/chain.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import { executeBlock } from './blocks/verify.ts'

const carol = '0x00000000000000000000000000000000000ca201'
const pay = (client, fields = {}) => client.sendTransaction({ to: carol, value: 1n, ...fields })

/** A store that records its traffic, and whose writes can be held back or failed. */
function watchedStore(inner = createMemoryStore()) {
  const store = {
    ...inner,
    reads: 0,
    batches: [],
    beforeWrite: async () => {},
    get: (key) => store.getMany([key]).then(([value]) => value),
    getMany(keys) {
      store.reads += keys.length
      return inner.getMany(keys)
    },
    async write(batch) {
      await store.beforeWrite()
      store.batches.push(batch)
      await inner.write(batch)
    },
  }
  return store
}

afterEach(() => vi.useRealTimers())

describe('genesis', () => {
  const address = '0x00000000000000000000000000000000000000AA'

  test('runs constructors at their addresses, then calls, at no cost to the deployer', async () => {
    // Stores its caller, and leaves code that stores its calldata in slot 1.
    const initCode = '0x335f55645f356001555f526005601bf3'
    const genesis = {
      contracts: [{ address, initCode, balance: 5n }],
      calls: [{ to: address, data: toHex(7, { size: 32 }) }],
    }
    const { client } = await openTestChain({ genesis })
    const { storageProof, ...account } = await client.getProof({
      address,
      storageKeys: ['0x0', '0x1'],
    })
    expect(storageProof.map(({ value }) => value)).toEqual([BigInt(alice.address), 7n])
    expect(account).toMatchObject({ balance: 5n, nonce: 1 })
    expect(await client.getTransactionCount(alice)).toBe(0)
    expect(await client.getBalance(alice)).toBe(parseEther('10000'))
  })

  test('that fails names the contract and stores nothing', async () => {
    const store = watchedStore()
    const genesis = { contracts: [{ address, initCode: '0x5f5ffd' }] }
    await expect(openTestChain({ store, genesis })).rejects.toThrow(/constructor at 0x0+aa failed/)
    expect(store.batches).toEqual([])
  })
})

describe('storage', () => {
  test('genesis and each block are one batch', async () => {
    const store = watchedStore()
    const { client } = await openTestChain({ store })
    await pay(client)
    await client.mine({ blocks: 2 })
    expect(store.batches).toHaveLength(4)
  })

  test('reopening finds history, pool and settings, and reads the same whatever the height', async () => {
    const store = watchedStore()
    const { client } = await openTestChain({ store })
    const mined = await pay(client)
    const receipt = await client.getTransactionReceipt({ hash: mined })
    await client.setAutomine(false)
    const pooled = [await pay(client, { nonce: 3 }), await pay(client, { nonce: 2 })]

    const readsToOpen = async () => {
      const before = store.reads
      await openTestChain({ store })
      return store.reads - before
    }
    const early = await readsToOpen()
    await client.mine({ blocks: 50 })
    expect(await readsToOpen()).toBe(early)

    const { client: reopened, chain } = await openTestChain({ store, genesis: { timestamp: 5n } })
    expect(await reopened.getTransactionReceipt({ hash: mined })).toEqual(receipt)
    expect(await reopened.getBalance({ address: carol, blockNumber: 1n })).toBe(1n)
    expect(chain.pool.all().map(({ hash }) => hash)).toEqual(pooled)
    expect(await reopened.getAutomine()).toBe(false)
  })

  test('a failed write rejects with its error and changes nothing', async () => {
    const store = watchedStore()
    const { chain, rpc, client } = await openTestChain({ store })
    await pay(client)
    const observe = async () => [
      await client.getBlock({ blockTag: 'latest' }),
      await client.getTransactionCount({ ...alice, blockTag: 'pending' }),
      await client.getBalance({ address: carol }),
      chain.mining,
    ]
    const before = await observe()
    const changed = vi.fn()
    chain.changed.subscribe(changed)

    const fault = new Error('disk full')
    store.beforeWrite = () => Promise.reject(fault)
    for (const request of [
      ['eth_sendTransaction', { to: carol, value: '0x1' }],
      ['eth_sendTransaction', { to: carol, nonce: '0x5' }],
      ['anvil_setBalance', carol, '0x9'],
      ['anvil_mine'],
      ['anvil_rollback', 1],
      ['anvil_reorg', 1, []],
      ['evm_setAutomine', false],
    ])
      await expect(rpc(...request)).rejects.toBe(fault)
    expect(await observe()).toEqual(before)
    expect(changed).not.toHaveBeenCalled()

    store.beforeWrite = async () => {}
    await pay(client)
    const reopened = await openTestChain({ store })
    expect(await reopened.client.getBalance({ address: carol })).toBe(2n)
  })

  test('a block shows only once it is stored, and suspend waits for it', async () => {
    const store = watchedStore()
    const { chain, client, rpc } = await openTestChain({ store })
    const raw = await rpc('eth_signTransaction', { to: carol })
    const hash = keccak256(raw)
    const heldWrite = new Promise((resolve) => {
      store.beforeWrite = () => new Promise(resolve)
    })
    const sending = rpc('eth_sendRawTransaction', raw)
    const release = await heldWrite
    const suspended = vi.fn()
    chain.suspend().then(suspended)

    expect(await rpc('eth_getTransactionReceipt', hash)).toBeNull()
    expect(await client.getBlockNumber()).toBe(0n)
    expect(suspended).not.toHaveBeenCalled()
    release()
    await sending
    expect(await rpc('eth_getTransactionReceipt', hash)).toMatchObject({ status: '0x1' })
    expect(suspended).toHaveBeenCalled()
  })

  test('blocks made with dev powers execute again to their own headers', async () => {
    const { client, store } = await openTestChain()
    await client.setCode({ address: carol, bytecode: '0x00' })
    await client.setStorageAt({ address: carol, index: 1, value: toHex(2, { size: 32 }) })
    await client.setBalance({ address: carol, value: parseEther('1') })
    await client.impersonateAccount({ address: carol })
    const hash = await pay(client, { account: carol, to: bob.address })

    const { chain } = await openTestChain({ store })
    for (const number of [1n, 2n, 3n, 4n]) {
      const block = await chain.history.blockAt(number)
      const sealed = await executeBlock(chain.engine, chain.history.archive, block)
      expect(sealed.block.hash).toBe(block.hash)
    }
    const { transaction } = await chain.history.inclusionOf(hash)
    expect(transaction).toMatchObject({ from: carol, evidence: { kind: 'impersonation' } })
  })
})

test('a block stays under the size limit of EIP-7934', async () => {
  const { chain, client } = await openTestChain()
  vi.spyOn(chain.engine, 'maxBlockBytes', 'get').mockReturnValue(25_000)
  await client.setAutomine(false)
  for (let sent = 0; sent < 3; sent++) await pay(client, { data: toHex(0, { size: 10_000 }) })
  await client.mine({ blocks: 1 })
  expect((await client.getBlock()).transactions).toHaveLength(2)
})

describe('timers', () => {
  test('an idle chain runs none, even with a transaction that waits', async () => {
    vi.useFakeTimers()
    const { client } = await openTestChain()
    await pay(client)
    await pay(client, { nonce: 7 })
    await client.createBlockFilter()
    expect(vi.getTimerCount()).toBe(0)
  })

  test('interval mining stops while suspended, and when it is turned off', async () => {
    vi.useFakeTimers()
    const { chain, client } = await openTestChain({ blockTime: 2 })
    const hash = await pay(client)
    await vi.advanceTimersByTimeAsync(4000)
    expect(await client.getBlockNumber()).toBe(2n)
    expect(await client.getTransactionReceipt({ hash })).toMatchObject({ blockNumber: 1n })

    await chain.suspend()
    expect(vi.getTimerCount()).toBe(0)
    await chain.reload()
    await client.setIntervalMining({ interval: 5 })
    await vi.advanceTimersByTimeAsync(9000)
    expect(await client.getBlockNumber()).toBe(3n)

    await client.setIntervalMining({ interval: 0 })
    expect(vi.getTimerCount()).toBe(0)
    expect(await client.getAutomine()).toBe(false)
  })
})
