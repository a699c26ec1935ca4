import { custom, parseEther, parseGwei, parseTransaction, toHex } from 'viem'
import { describe, expect, test } from 'vitest'
import { bob, openTestChain } from '../../e2e/support/chain.ts'
import { withoutEip1559 } from '../../e2e/support/hostedNode/habits.ts'
import { defineCrossyardChain } from '../../sdk/clients/chain.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import { Signal } from '../utils/signal.ts'
import { ChainEndpoint } from './chainEndpoint.ts'
import { Outbox } from './outbox.ts'

const to = '0x1234567890123456789012345678901234567890'
const pay = (value = 1n) => ({ to, data: '0x', value })

/** An outbox of `bob`. `intercept(request, forward)` stands between it and the node. */
async function setUp({ intercept = (_request, forward) => forward(), ...options } = {}) {
  const { client, handler } = await openTestChain()
  const chain = defineCrossyardChain(client.chain, {
    contracts: {},
    coinPrice: 1,
    finalityDepth: 2,
  })
  const request = (call) => intercept(call, () => handler(call))
  const transport = custom({ request }, { retryCount: 0 })
  const endpoint = new ChainEndpoint({ chain, transport, mineWhenIdle: true, ...options })
  const store = createMemoryStore()
  const open = (on = store) => Outbox.open(endpoint, bob, on)
  const pooled = async () => (await client.getBlock({ blockTag: 'pending' })).transactions
  return {
    client,
    endpoint,
    store,
    open,
    pooled,
    outbox: await open(),
    paid: () => client.getBalance({ address: to }),
  }
}

describe('Outbox', () => {
  test('sends one transaction for a job, also after a restart', async () => {
    const { outbox, open, paid } = await setUp()
    const state = await outbox.send('a', pay())
    expect(state).toMatchObject({ mined: true, receipt: { status: 'success' } })
    expect(await (await open()).send('a', pay(5n))).toEqual(state)
    expect(await paid()).toBe(1n)
    await outbox.forget('a')
    expect((await open()).jobs()).toEqual([])
  })

  test('broadcasts nothing that it could not journal', async () => {
    const { open, store, paid } = await setUp()
    const outbox = await open({ ...store, write: () => Promise.reject(new Error('full')) })
    await expect(outbox.send('a', pay())).rejects.toThrow('full')
    expect([await outbox.check('a'), await paid()]).toEqual([undefined, 0n])
  })

  test('finds a transaction whose answer was lost', async () => {
    const intercept = async ({ method }, forward) => {
      const result = await forward()
      if (method === 'eth_sendRawTransaction') throw new Error('timed out')
      return result
    }
    const { outbox } = await setUp({ intercept })
    expect(await outbox.send('a', pay())).toMatchObject({ mined: true })
  })

  test('keeps the nonce of a dropped transaction, and broadcasts it again', async () => {
    const { client, outbox, pooled, paid } = await setUp()
    await client.setAutomine(false)
    await outbox.send('a', pay())
    await client.dropTransaction({ hash: (await pooled())[0] })
    await outbox.send('b', pay(2n))
    await outbox.check('a')
    await client.mine({ blocks: 1 })
    expect([outbox.jobs(), await paid()]).toEqual([['a', 'b'], 3n])
  })

  test('raises the fee of a transaction that the market has left behind', async () => {
    const { client, outbox, paid } = await setUp()
    await client.setAutomine(false)
    await outbox.send('a', pay())
    await client.setNextBlockBaseFeePerGas({ baseFeePerGas: parseGwei('500') })
    await client.mine({ blocks: 1 })
    expect(await outbox.check('a')).toEqual({ mined: false })
    await client.mine({ blocks: 1 })
    expect(await outbox.check('a')).toMatchObject({ mined: true })
    expect(await paid()).toBe(1n)
  })

  test('raises a tip that the node has come to refuse, however high the base fee', async () => {
    let least = parseGwei('1')
    const intercept = ({ method, params }, forward) => {
      if (method === 'eth_maxPriorityFeePerGas') return toHex(least)
      if (method !== 'eth_sendRawTransaction') return forward()
      least = parseGwei('3')
      return parseTransaction(params[0]).maxPriorityFeePerGas < least
        ? Promise.reject({ code: -32000, message: 'transaction underpriced' })
        : forward()
    }
    const { client, outbox } = await setUp({ intercept })
    await client.setNextBlockBaseFeePerGas({ baseFeePerGas: parseGwei('100') })
    await expect(outbox.send('a', pay())).rejects.toThrow('underpriced')
    expect(await outbox.check('a')).toMatchObject({ mined: true })
  })

  test('frees a job once another transaction has its nonce for good', async () => {
    const { client, outbox, pooled } = await setUp()
    await client.setAutomine(false)
    await outbox.send('a', pay())
    await client.dropTransaction({ hash: (await pooled())[0] })
    await client.sendTransaction({ account: bob, to: bob.address })
    await client.mine({ blocks: 1 })
    expect(await outbox.check('a')).toEqual({ mined: false })
    await client.setAutomine(true)
    expect(await outbox.check('a')).toBeUndefined()
  })

  test('refuses what its unmined transactions leave it no coin for, and goes on with the rest', async () => {
    const { client, outbox, paid } = await setUp()
    await client.setAutomine(false)
    await outbox.send('a', pay(parseEther('6000')))
    await expect(outbox.send('b', pay(parseEther('6000')))).rejects.toThrow(
      /lacks 2000\.\d+ ETH on Test/,
    )
    await outbox.send('c', pay())
    await client.mine({ blocks: 1 })
    expect(await paid()).toBe(parseEther('6000') + 1n)
  })

  test('meets a base fee that the last block does not show', async () => {
    const { client, outbox } = await setUp()
    await client.setNextBlockBaseFeePerGas({ baseFeePerGas: parseGwei('10') })
    expect(await outbox.send('a', pay())).toMatchObject({ mined: true })
  })

  const refuseType = (request, forward) =>
    request.method === 'eth_sendRawTransaction' &&
    parseTransaction(request.params[0]).type !== 'legacy'
      ? Promise.reject({ code: -32000, message: 'transaction type not supported' })
      : forward()
  test.each([
    ['shows that it lacks EIP-1559', (request, forward) => withoutEip1559(forward)(request)],
    ['only refuses the type', refuseType],
  ])('sends legacy transactions to a node that %s', async (_, intercept) => {
    const { outbox, open, paid } = await setUp({ intercept })
    await outbox.send('a', pay())
    expect(await (await open()).check('a')).toMatchObject({ receipt: { type: 'legacy' } })
    expect(await paid()).toBe(1n)
  })

  test('does not take a missing receipt for a lost transaction', async () => {
    let isBehind = true
    const intercept = ({ method }, forward) =>
      isBehind && method === 'eth_getTransactionReceipt' ? null : forward()
    const { client, outbox, open, paid } = await setUp({ intercept })
    await outbox.send('a', pay())
    await client.mine({ blocks: 5 })
    for (const one of [outbox, await open()])
      expect(await one.send('a', pay())).toEqual({ mined: false })
    isBehind = false
    expect(await outbox.send('a', pay())).toMatchObject({ mined: true })
    expect(await paid()).toBe(1n)
  })

  test('fills the nonce of a forgotten transaction that a reorg dropped', async () => {
    const { client, outbox, paid } = await setUp()
    await outbox.send('a', pay())
    await outbox.forget('a')
    await client.setAutomine(false)
    await outbox.send('b', pay(2n))
    await client.request({ method: 'anvil_reorg', params: [1, []] })
    await outbox.check('b')
    await client.mine({ blocks: 1 })
    expect(await outbox.check('b')).toMatchObject({ mined: true })
    expect(await paid()).toBe(2n)
  })

  test('lowers the gas of a transaction that no longer fits a block', async () => {
    const { client, outbox } = await setUp()
    await client.setAutomine(false)
    await outbox.send('a', { ...pay(), gas: 5_000_000n })
    await client.setBlockGasLimit({ gasLimit: 1_000_000n })
    await client.mine({ blocks: 1 })
    await outbox.check('a')
    await client.mine({ blocks: 1 })
    expect(await outbox.check('a')).toMatchObject({ mined: true })
  })

  test('asks for no more gas than a transaction may have', async () => {
    const { outbox } = await setUp()
    expect(await outbox.send('a', { ...pay(), gas: 50_000_000n })).toMatchObject({ mined: true })
  })
})

describe('ChainEndpoint', () => {
  test('mines just the blocks that finality needs, and only in automine', async () => {
    const { client, endpoint } = await setUp()
    await client.mine({ blocks: 1 })
    expect(await endpoint.heights()).toEqual({ head: 1n, final: 0n })
    expect([await endpoint.finalize(1n), await endpoint.finalize(1n)]).toEqual([true, false])
    expect(await endpoint.heights()).toEqual({ head: 3n, final: 1n })
    await client.setAutomine(false)
    expect(await endpoint.finalize(3n)).toBe(false)
  })

  test('mines nothing on a node that is not ours to mine', async () => {
    const { endpoint } = await setUp({ mineWhenIdle: false })
    expect(await endpoint.finalize(1n)).toBe(false)
  })

  test('asks once between announced changes, and again after a failure', async () => {
    const changed = new Signal()
    let asked = 0
    const intercept = (_request, forward) =>
      ++asked === 1 ? Promise.reject(new Error('down')) : forward()
    const { client, endpoint } = await setUp({ intercept, changed })
    const head = async () => (await endpoint.heights()).head
    await expect(head()).rejects.toThrow('down')
    expect([await head(), await head(), asked]).toEqual([0n, 0n, 2])
    await client.mine({ blocks: 1 })
    changed.emit()
    expect(await head()).toBe(1n)
  })

  test('reads logs in batches with no gap or overlap', async () => {
    const ranges = []
    const intercept = ({ method, params }, forward) => {
      if (method === 'eth_getLogs')
        ranges.push([Number(params[0].fromBlock), Number(params[0].toBlock)])
      return forward()
    }
    const { client, endpoint } = await setUp({ intercept, queryBatchSize: 2n })
    await client.mine({ blocks: 5 })
    await endpoint.getLogs(to, { fromBlock: 1n, toBlock: 5n })
    expect(ranges).toEqual([
      [1, 2],
      [3, 4],
      [5, 5],
    ])
  })
})
