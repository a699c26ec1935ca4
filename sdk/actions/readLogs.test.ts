import fc from 'fast-check'
import { createClient, custom, toHex } from 'viem'
import { expect, test } from 'vitest'
import { readLogs } from './readLogs.ts'

/** A node with one log in each block, which is its number. */
function nodeWith({ head, widest, isUp = () => true }) {
  const request = async () => (isUp() ? toHex(head) : Promise.reject(new Error('down')))
  const client = createClient({ transport: custom({ request }, { retryCount: 0 }) })
  const node = { queries: 0 }
  node.logs = (range) =>
    readLogs(client, range, async ({ fromBlock, toBlock = head }) => {
      node.queries++
      if (!isUp() || toBlock - fromBlock >= widest) throw new Error('refused')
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
  const property = fc.asyncProperty(fc.bigInt(1n, 400n), ranges, async (widest, ranges) => {
    const node = nodeWith({ head: 300n, widest })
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
    'refused',
  )
})
