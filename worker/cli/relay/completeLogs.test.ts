import { toHex } from 'viem'
import { expect, test } from 'vitest'
import { openTestChain } from '../../../e2e/support/chain.ts'
import { behind } from '../../../e2e/support/hostedNode/habits.ts'
import { lacksBlock } from '../outside/faults.ts'
import { CompleteLogs } from './completeLogs.ts'

const address = '0x1234567890123456789012345678901234567890'

/** Its contract logs at every call. `lagOf(filter)` is how far behind a log query's backend is. */
async function setUp(lagOf, answers = {}) {
  const { client, handler } = await openTestChain()
  await client.setCode({ address, bytecode: '0x5f5fa0' })
  await client.setAutomine(false)
  const request = (call) =>
    answers[call.method]?.(call.params[0]) ??
    (call.method === 'eth_getLogs' ? behind(lagOf(call.params[0]))(handler) : handler)(call)
  return {
    client,
    async mineLogs(count) {
      for (let at = 0; at < count; at++) await client.sendTransaction({ to: address, gas: 30_000n })
      await client.mine({ blocks: 1 })
    },
    async both() {
      const head = await client.getBlockNumber({ cacheTime: 0 })
      const logs = new CompleteLogs(request, { key: 'one', finalityDepth: 0 }, () => head)
      const query = {
        method: 'eth_getLogs',
        params: [{ address, fromBlock: '0x0', toBlock: toHex(head) }],
      }
      return [await logs.get(query), await handler(query)]
    },
  }
}

test.each([0, 1, 3, 20])('completes an answer that is cut %i blocks short', async (lag) => {
  const { mineLogs, both } = await setUp(({ blockHash }) => (blockHash ? 0 : lag))
  for (const count of [1, 0, 40, 2, 0, 1]) await mineLogs(count)
  const [completed, all] = await both()
  expect(all).toHaveLength(44)
  expect(completed).toEqual(all)
})

const cutShort = {
  'knows no such block': () => Promise.reject(new Error('unknown block')),
  'refuses the range': () => Promise.reject(lacksBlock('The node')),
  'finds nothing': async () => [],
}

test.each([
  ['finds nothing', 'finds nothing', {}],
  ['finds nothing', 'knows no such block', {}],
  ['refuses the range', 'knows no such block', {}],
  ['finds nothing', 'finds nothing', { eth_getBlockReceipts: () => Promise.reject(new Error()) }],
])('reads receipts if the backend %s, and by hash %s', async (byRange, byHash, others) => {
  const eth_getLogs = ({ blockHash }) => cutShort[blockHash ? byHash : byRange]()
  const { mineLogs, both } = await setUp(() => 0, { eth_getLogs, ...others })
  for (const count of [40, 1]) await mineLogs(count)
  const [completed, all] = await both()
  expect(all).toHaveLength(41)
  expect(completed).toEqual(all)
})

test('fails rather than leave out a block of which it gets neither logs nor receipts', async () => {
  const nothing = async () => null
  const answers = { eth_getBlockReceipts: nothing, eth_getTransactionReceipt: nothing }
  const { mineLogs, both } = await setUp(() => 1, answers)
  await mineLogs(2)
  await expect(both()).rejects.toThrow('lacks a block')
})

test.each([
  ['refuses an unknown block', () => Promise.reject(lacksBlock('The node')), 0],
  ['finds nothing in an unknown block', async () => [], 5],
])(
  'on a busy chain receipts are read only if they must be: the node %s',
  async (_, ifUnknown, reads) => {
    const hash = toHex(1, { size: 32 })
    let receiptReads = 0
    const answers = {
      eth_getBlockByNumber: async () => ({ hash, logsBloom: `0x${'ff'.repeat(256)}` }),
      eth_getLogs: ({ blockHash = hash }) =>
        blockHash === hash ? Promise.resolve([]) : ifUnknown(),
      eth_getBlockReceipts: async () => ++receiptReads && [{ blockHash: hash, logs: [] }],
    }
    const { client, both } = await setUp(() => 0, answers)
    await client.mine({ blocks: 3 })
    expect([(await both())[0], receiptReads]).toEqual([[], reads])
  },
)

test('fails on a backend that is further behind than it checks', async () => {
  const { client, mineLogs, both } = await setUp(() => 4300)
  await mineLogs(1)
  await client.mine({ blocks: 4200 })
  await expect(both()).rejects.toMatchObject({ message: 'unknown block' })
})
