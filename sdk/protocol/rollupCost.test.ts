import { createClient, custom } from 'viem'
import { expect, test } from 'vitest'
import { openTestChain } from '../../e2e/support/chain.ts'
import { rollup } from '../../e2e/support/hostedNode/habits.ts'
import { estimateRollupCost, readTransactionCost } from './rollupCost.ts'

const to = '0x1234567890123456789012345678901234567890'
const bytes = (count) => `0x${'ab'.repeat(count)}`

/** A chain whose last transaction had 110 bytes of data, `blocks` ago. */
async function setUp(habit, blocks = 3) {
  const { client: node, handler } = await openTestChain()
  await node.sendTransaction({ to, data: bytes(110) })
  await node.mine({ blocks })
  const asked = []
  const request = (call) => asked.push(call.method) && habit(handler)(call)
  const client = createClient({ transport: custom({ request }, { retryCount: 0 }) })
  const costOf = (count) => estimateRollupCost(client, { to, data: bytes(count), gas: 1n })
  return { costOf, asked, client }
}

test('the oracle prices the very transaction', async () => {
  const { costOf } = await setUp(rollup({ l1Fee: 1000n, perByte: 2n, operatorFee: 7n }))
  expect(await costOf(30)).toEqual({ fee: 1067n, gas: 0n })
})

test('without an oracle, a recent receipt is scaled up by size', async () => {
  const { costOf } = await setUp(rollup({ l1Fee: 1000n, hasOracle: false }))
  expect([(await costOf(0)).fee, (await costOf(330)).fee]).toEqual([1000n, 2000n])
})

test('an idle chain is judged by its first transactions', async () => {
  const { costOf } = await setUp(rollup({ l1Fee: 1000n, hasOracle: false }), 100)
  expect((await costOf(0)).fee).toBe(1000n)
})

test('a receipt with the fee corrects a chain that was taken for no rollup', async () => {
  let habit = (node) => node
  const { costOf, client } = await setUp((node) => (call) => habit(node)(call))
  await costOf(0)
  habit = rollup({ l1Fee: 1000n, hasOracle: false })
  await readTransactionCost(client, { gasUsed: 1n, effectiveGasPrice: 1n, l1Fee: 1000n })
  expect((await costOf(0)).fee).toBe(1000n)
})

test("Arbitrum's cost is gas", async () => {
  const { costOf } = await setUp((node) => async (call) => {
    const result = await node(call)
    return call.method === 'eth_getTransactionReceipt'
      ? { ...result, gasUsedForL1: '0x64' }
      : result
  })
  expect(await costOf(330)).toEqual({ fee: 0n, gas: 200n })
})

test('a chain that is no rollup is asked once', async () => {
  const { costOf, asked } = await setUp((node) => node)
  await costOf(0)
  asked.length = 0
  expect([await costOf(500), asked]).toEqual([{ fee: 0n, gas: 0n }, []])
})

test('a failed request is not taken for a chain without the fee', async () => {
  let isDown = true
  const { costOf } = await setUp(
    (node) => (call) =>
      isDown ? Promise.reject(new Error('down')) : rollup({ l1Fee: 5n })(node)(call),
  )
  await expect(costOf(0)).rejects.toThrow('down')
  isDown = false
  expect((await costOf(0)).fee).toBe(5n)
})
