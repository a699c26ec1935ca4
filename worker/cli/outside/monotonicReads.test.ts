import { expect, onTestFinished, test, vi } from 'vitest'
import { openTestChain } from '../../../e2e/support/chain.ts'
import { behind } from '../../../e2e/support/hostedNode/habits.ts'
import { MonotonicReads } from './monotonicReads.ts'
import { clientOf } from './outsideChain.ts'

const address = '0x1234567890123456789012345678901234567890'

/** A chain of 10 blocks, whose last gave `address` a coin. Each request takes one of `lags`. */
async function setUp() {
  const { client: node, handler } = await openTestChain()
  await node.mine({ blocks: 9 })
  await node.sendTransaction({ to: address, value: 1n })
  const lags = []
  const reads = new MonotonicReads('The node', 2)
  const client = clientOf((call) =>
    reads.through(call, (one) => behind(lags.shift() ?? 0)(handler)(one)),
  )
  expect(await client.getBlockNumber()).toBe(10n)
  return { client, lags }
}

test('a backend that is behind gives no old head, block or state', async () => {
  const { client, lags } = await setUp()
  lags.push(5)
  expect(await client.getBlockNumber()).toBe(10n)
  lags.push(5, 5)
  expect(await client.getBlock()).toMatchObject({ number: 10n })
  lags.push(5, 5)
  expect(await client.getBlock({ blockNumber: 10n })).toMatchObject({ number: 10n })
  lags.push(5, 5)
  await expect(client.getBalance({ address })).rejects.toThrow('header not found')
  lags.length = 0
  expect(await client.getBalance({ address })).toBe(1n)
})

test('a head that stays lower is a reorg within the finality depth, and an outage beyond it', async () => {
  const { client, lags } = await setUp()
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => vi.useRealTimers())
  async function lastOfEight(lag) {
    lags.push(...Array(8).fill(lag))
    for (let ask = 0; ask < 7; ask++) expect(await client.getBlockNumber()).toBe(10n)
    vi.advanceTimersByTime(5000)
    return client.getBlockNumber()
  }
  await expect(lastOfEight(3)).rejects.toThrow('The node is 3 blocks behind.')
  expect(await lastOfEight(2)).toBe(8n)
})
