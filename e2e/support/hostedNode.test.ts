import { createClient, http, publicActions, testActions } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { startAnvil } from './anvil.ts'
import { startHostedNode } from './hostedNode.ts'

// Other tests rest on these habits: if one had no effect, they would pass for no reason.
test('the stand-in has each habit of a hosted node', async () => {
  const anvil = await startAnvil()
  onTestFinished(anvil.stop)
  const node = await startHostedNode(anvil.url)
  onTestFinished(node.stop)
  const client = createClient({ transport: http(node.url, { retryCount: 0 }), cacheTime: 0 })
    .extend(publicActions)
    .extend(testActions({ mode: 'anvil' }))
  const [from] = await client.request({ method: 'eth_accounts' })
  await client.mine({ blocks: 9 })
  // Its constructor emits one log.
  const hash = await client.sendUnsignedTransaction({ from, data: '0x5f5fa0' })
  await client.waitForTransactionReceipt({ hash })
  const logs = () => client.getLogs({ fromBlock: 0n, toBlock: 10n })
  const balance = (blockNumber) => client.getBalance({ address: from, blockNumber })
  expect(await logs()).toHaveLength(1)

  node.lag = () => 1
  expect([await client.getBlockNumber(), await logs()]).toEqual([9n, []])
  expect(await client.getTransactionCount({ address: from })).toBe(0)
  await expect(client.getTransactionReceipt({ hash })).rejects.toThrow('could not be found')
  await expect(balance(10n)).rejects.toThrow('header not found')

  Object.assign(node, { lag: undefined, widestRange: 10, keptStates: 2, eip1559: false })
  node.rollup = { l1Fee: 16n, perByte: 1n }
  await expect(logs()).rejects.toThrow('max block range')
  await balance(8n)
  await expect(balance(7n)).rejects.toThrow('missing trie node')
  expect((await client.getBlock()).baseFeePerGas).toBeNull()
  expect(await client.getTransactionReceipt({ hash })).toMatchObject({ l1Fee: '0x13' })

  node.requestsPerSecond = 0
  await expect(client.getChainId()).rejects.toThrow('Too many requests')
  Object.assign(node, { requestsPerSecond: undefined, failureRate: 1 })
  await client.getChainId().catch(() => {})
  expect(Object.values(node.injected)).toEqual([1])
})
