import fc from 'fast-check'
import { createClient, custom, HttpRequestError, toHex } from 'viem'
import { expect, onTestFinished, test, vi } from 'vitest'
import { readLogs } from './readLogs.ts'

/** A node with one log in each block, which is its number. */
function nodeWith({ head, widest, isUp = () => true, refusal = 'exceed maximum block range' }) {
  const request = async () => (isUp() ? toHex(head) : Promise.reject(new Error('down')))
  const client = createClient({ transport: custom({ request }, { retryCount: 0 }) })
  const node = { queries: 0 }
  node.logs = (range) =>
    readLogs(client, range, async ({ fromBlock, toBlock = head }) => {
      node.queries++
      node.fail?.()
      if (!isUp()) throw new Error('down')
      if (toBlock - fromBlock >= widest) throw new Error(refusal)
      return blocks(fromBlock, toBlock)
    })
  return node
}

const blocks = (from, to) =>
  Array.from({ length: Number(to - from + 1n) }, (_, at) => from + BigInt(at))

test('every log comes once and in order, whatever the limit', async () => {
  const height = fc.bigInt(0n, 300n)
  const ranges = fc.array(
    fc.record({ fromBlock: height, toBlock: fc.option(height, { nil: undefined }) }),
    { maxLength: 4 },
  )
  const words = fc.constantFrom('block range too large', 'gateway time-out')
  const limit = fc.record({ widest: fc.bigInt(1n, 400n), refusal: words })
  const property = fc.asyncProperty(limit, ranges, async (limit, ranges) => {
    const node = nodeWith({ head: 300n, ...limit })
    for (const range of ranges)
      expect(await node.logs(range)).toEqual(blocks(range.fromBlock, range.toBlock ?? 300n))
  })
  await fc.assert(property, { seed: 7 })
})

test('a node without a limit gets one query, and one with a limit few that it refuses', async () => {
  const [free, strict] = [20_000n, 100n].map((widest) => nodeWith({ head: 9999n, widest }))
  for (const node of [free, strict]) await node.logs({ fromBlock: 0n })
  expect(free.queries).toBe(1)
  expect(strict.queries).toBeLessThan(150)
})

test('a node that is down is not asked for every half', async () => {
  const node = nodeWith({ head: 9999n, widest: 100n, isUp: () => false })
  await expect(node.logs({ fromBlock: 0n, toBlock: 9999n })).rejects.toThrow('down')
  expect(node.queries).toBe(2)
})

test('the refusal of a single block is passed on', async () => {
  await expect(nodeWith({ head: 9n, widest: 0n }).logs({ fromBlock: 0n })).rejects.toThrow(
    'maximum block range',
  )
})

const all = { fromBlock: 0n, toBlock: 999n }

async function queriesFor(node) {
  const before = node.queries
  expect(await node.logs(all)).toHaveLength(1000)
  return node.queries - before
}

test.each([
  'query returned more than 10000 results',
  'Log response size exceeded',
  'eth_getLogs is limited to a 10,000 range',
  'query exceeds max results 20000',
  'too many logs',
])('"%s" is remembered as a limit', async (refusal) => {
  const node = nodeWith({ head: 999n, widest: 500n, refusal })
  expect([await queriesFor(node), await queriesFor(node)]).toEqual([3, 2])
})

test.each([
  'internal error',
  'block range extends beyond current head block',
  'header not found',
  'request timed out',
])('one failure with "%s" narrows nothing', async (words) => {
  const node = nodeWith({ head: 999n, widest: 1000n })
  node.fail = vi.fn().mockImplementationOnce(() => {
    throw new Error(words)
  })
  expect([await queriesFor(node), await queriesFor(node)]).toEqual([3, 1])
})

test.each([
  new HttpRequestError({ status: 429, url: 'http://127.0.0.1' }),
  new Error('Too many requests'),
  new Error('project ID request rate exceeded'),
])('12 s of a rate limit are waited out, and narrow nothing: %#', async (error) => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const node = nodeWith({ head: 999n, widest: 1000n })
  const end = Date.now() + 12_000
  node.fail = () => {
    if (Date.now() < end) throw error
  }
  const [queries] = await Promise.all([queriesFor(node), vi.advanceTimersByTimeAsync(16_000)])
  expect([queries, await queriesFor(node)]).toEqual([7, 1])
})
