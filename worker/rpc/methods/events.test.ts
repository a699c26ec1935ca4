import { concat, pad } from 'viem'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { openTestChain } from '../../../e2e/support/chain.ts'

const [first, second, flood] = ['0x1111', '0x2222', '0x3333'].map((id) => pad(id, { size: 20 }))
const [a, b, c] = ['0x0a', '0x0b', '0x0c'].map((topic) => pad(topic))
/** Logs the first two words of its calldata as topics. */
const emitter = { code: '0x6020355f355f5fa2' }
/** Logs until it has less than 1000 gas. */
const flooder = { code: '0x5b5f5fa06103e85a115f57' }

let node
let rpc
beforeEach(async () => {
  const accounts = { [first]: emitter, [second]: emitter, [flood]: flooder }
  node = await openTestChain({ genesis: { accounts } })
  rpc = node.rpc
})
afterEach(() => vi.useRealTimers())

const emit = (to, ...topics) => rpc('eth_sendTransaction', { to, data: concat(topics) })
const hashesOf = (logs) => logs.map((log) => log.transactionHash)

function connect() {
  const connection = new AbortController()
  const events = []
  const session = { notify: (id, event) => events.push({ id, event }), closed: connection.signal }
  return {
    subscribe: (...params) => node.handler({ method: 'eth_subscribe', params }, session),
    eventsOf: (id) => events.filter((entry) => entry.id === id).map(({ event }) => event),
    close: () => connection.abort(),
  }
}

test('logs are found by range, address and topics', async () => {
  const [ab, ac, bc] = [await emit(first, a, b), await emit(second, a, c), await emit(first, b, c)]
  const find = async (filter) => hashesOf(await rpc('eth_getLogs', { fromBlock: '0x0', ...filter }))
  expect(await find({})).toEqual([ab, ac, bc])
  expect(await find({ address: first })).toEqual([ab, bc])
  expect(await find({ address: [second, flood] })).toEqual([ac])
  expect(await find({ topics: [a] })).toEqual([ab, ac])
  expect(await find({ topics: [null, c] })).toEqual([ac, bc])
  expect(await find({ topics: [[a, b], b] })).toEqual([ab])
  expect(await find({ topics: [c] })).toEqual([])
  expect(await find({ topics: [null, null, null] })).toEqual([])
  expect(await find({ fromBlock: '0x2', toBlock: '0xffffffff' })).toEqual([ac, bc])
  expect(await find({ toBlock: 'finalized' })).toEqual([ab])
  expect(await find({ fromBlock: undefined })).toEqual([bc])
  await expect(find({ fromBlock: '0x2', toBlock: '0x1' })).rejects.toMatchObject({ code: -32602 })
})

test('a log query reads only the blocks whose blooms match', async () => {
  await emit(first, a, b)
  await emit(second, a, c)
  await rpc('anvil_mine', 1100)
  const last = await emit(second, b, c)
  const read = vi.spyOn(node.chain.history.archive, 'block')
  const logs = await rpc('eth_getLogs', { fromBlock: 'earliest', address: second, topics: [b] })
  expect(hashesOf(logs)).toEqual([last])
  expect(read).toHaveBeenCalledTimes(1)
})

test('log indexes run through a block, in receipts as in queries', async () => {
  await rpc('evm_setAutomine', false)
  await emit(first, a, b)
  await emit(second, a, c)
  await rpc('evm_mine')
  const receipts = await rpc('eth_getBlockReceipts', 'latest')
  const logs = await rpc('eth_getLogs', { blockHash: receipts[0].blockHash })
  expect(logs.map((log) => log.logIndex)).toEqual(['0x0', '0x1'])
  expect(receipts.flatMap((receipt) => receipt.logs)).toEqual(logs)
})

test('too many logs are refused, by a query and by a filter', async () => {
  const id = await rpc('eth_newFilter', {})
  for (const _ of [1, 2]) await rpc('eth_sendTransaction', { to: flood, gas: 11_000_000 })
  const limit = { code: -32005, message: expect.stringContaining('50000') }
  await expect(rpc('eth_getLogs', { fromBlock: '0x0' })).rejects.toMatchObject(limit)
  await expect(rpc('eth_getFilterChanges', id)).rejects.toMatchObject(limit)
})

test('filters report each change once, from their first block', async () => {
  const old = await emit(first, a, b)
  const ids = [
    await rpc('eth_newFilter', { fromBlock: '0x0', address: first }),
    await rpc('eth_newBlockFilter'),
    await rpc('eth_newPendingTransactionFilter'),
  ]
  const poll = () => Promise.all(ids.map((id) => rpc('eth_getFilterChanges', id)))
  const hash = await emit(first, a, c)

  const [logs, blocks, transactions] = await poll()
  expect([hashesOf(logs), blocks, transactions]).toEqual([
    [old, hash],
    [node.chain.head.hash],
    [hash],
  ])
  expect(await poll()).toEqual([[], [], []])
  expect(await rpc('eth_getFilterLogs', ids[0])).toEqual(logs)
  expect(await rpc('eth_uninstallFilter', ids[0])).toBe(true)
  await expect(poll()).rejects.toThrow('filter not found')
})

test('a filter that nobody polls is freed', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const [polled, abandoned] = [await rpc('eth_newBlockFilter'), await rpc('eth_newBlockFilter')]
  for (const _ of [1, 2]) {
    vi.advanceTimersByTime(200_000)
    await rpc('evm_mine')
    expect(await rpc('eth_getFilterChanges', polled)).toHaveLength(1)
  }
  await expect(rpc('eth_getFilterChanges', abandoned)).rejects.toThrow('filter not found')
})

test('subscriptions follow a reorg, until they end or the connection closes', async () => {
  const { subscribe, eventsOf, close } = connect()
  const [logs, heads] = [await subscribe('logs', { topics: [a] }), await subscribe('newHeads')]
  const pending = await subscribe('newPendingTransactions', true)
  const hash = await emit(first, a, b)
  expect(await rpc('eth_unsubscribe', pending)).toBe(true)
  await rpc('anvil_reorg', 1, [[{ to: second, data: concat([a, c]) }, 0]])
  close()
  await emit(first, a, b)

  expect(eventsOf(logs)).toMatchObject([
    { address: first, removed: false },
    { address: first, removed: true },
    { address: second, removed: false },
  ])
  expect(eventsOf(heads)).toMatchObject([{ number: '0x1' }, { number: '0x1' }])
  expect(eventsOf(pending)).toMatchObject([{ hash, to: first }])
  await expect(rpc('eth_subscribe', 'newHeads')).rejects.toThrow('cannot carry notifications')
})
