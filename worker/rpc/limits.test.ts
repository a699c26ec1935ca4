// Small requests that would cost much. Each is refused, with its limit named.
import { gunzipSync, gzipSync } from 'node:zlib'
import { MerklePatriciaTrie } from '@ethereumjs/mpt'
import { concat, fromRlp, pad, toBytes, toHex, toRlp } from 'viem'
import { expect, test } from 'vitest'
import { alice, openTestChain } from '../../e2e/support/chain.ts'
import { nestedRlp } from '../../e2e/support/rlp.ts'
import { hashOf } from '../chain/bytes.ts'
import { limits } from '../chain/limits.ts'

const carol = '0x00000000000000000000000000000000000ca201'
const consoleAddress = '0x000000000000000000636f6e736f6c652e6c6f67'
const overLimit = (limit) => ({ code: -32005, message: expect.stringContaining(String(limit)) })
const gzipped = (text) => `0x${gzipSync(text, { level: 1 }).toString('hex')}`
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index))

/** Code that calls `to` with a mebibyte, over and over, `times` times. */
const callsWithMebibyte = (to, times) =>
  `0x60${times.toString(16).padStart(2, '0')}5b5f5f621000005f73${to.slice(2)}5afa506001900380600257`

const { rpc, lines } = await openTestChain()

test.each([
  ['deep', toHex(nestedRlp(44_000)), `${limits.rlpDepth} lists deep`],
  ['wide', `0xfa0f4240${'80'.repeat(1e6)}`, `${limits.rlpItems} items`],
])('RLP that is too %s is refused before it is decoded', async (_, rlp, limit) => {
  for (const type of ['0x', '0x02', '0x03']) {
    const raw = concat([type, rlp])
    await expect(rpc('eth_sendRawTransaction', raw)).rejects.toThrow(limit)
  }
  await expect(rpc('crossyard_importBlock', rlp)).rejects.toThrow(limit)
})

test('so is a typed transaction inside a block', async () => {
  const header = await rpc('debug_getRawHeader', 0)
  const block = toRlp([fromRlp(header), [concat(['0x02', toHex(nestedRlp(44_000))])], [], []])
  await expect(rpc('crossyard_importBlock', block)).rejects.toThrow('lists deep')
})

const dumpOf = (account) => `{"accounts":{"${carol}":${account}}}`

test.each([
  [limits.stateDumpBytes, () => Buffer.alloc(limits.stateDumpBytes + 1)],
  [limits.stateDumpValues, () => '['.repeat(limits.stateDumpValues + 1)],
  [limits.loadedStateBytes, () => dumpOf(`{"code":"0x${'0'.repeat(limits.loadedStateBytes)}"}`)],
  [
    limits.stateEntries,
    () => dumpOf(`{"storage":{${many(limits.stateEntries, (slot) => `"${slot}":1`)}}}`),
  ],
])('a dump past the limit of %i is refused', async (limit, make) => {
  await expect(rpc('anvil_loadState', gzipped(make()))).rejects.toMatchObject(overLimit(limit))
})

test('a large dump, which is saved in parts, comes to the root of another trie', async () => {
  const { rpc, store } = await openTestChain()
  const trie = new MerklePatriciaTrie({ useKeyHashing: true })
  for (let slot = 0; slot < 2500; slot++) await trie.put(toBytes(slot, { size: 32 }), toBytes(1))
  const storage = Object.fromEntries(many(2500, (slot) => [toHex(slot), '0x1']))
  await rpc('anvil_loadState', toHex(dumpOf(JSON.stringify({ storage }))))

  const reopened = await openTestChain({ store })
  expect(await reopened.rpc('eth_getAccount', carol)).toMatchObject({
    storageRoot: toHex(trie.root()),
  })
  const dump = JSON.parse(gunzipSync(toBytes(await reopened.rpc('anvil_dumpState'))).toString())
  expect(Object.keys(dump.accounts[carol].storage)).toHaveLength(2500)
})

test('a dump keeps a nonce that a double cannot, whatever text its history holds', async () => {
  const [first, second] = [await openTestChain(), await openTestChain()]
  const dump = `\uFEFF{"blocks":["€ \\u20ac \\\\u"],"accounts":{"${carol}":{"nonce":9007199254740993}}}`
  await first.rpc('anvil_loadState', gzipped(dump))
  await second.rpc('anvil_loadState', await first.rpc('anvil_dumpState'))
  expect(await second.rpc('eth_getTransactionCount', carol)).toBe(toHex(9007199254740993n))
})

test('a trace, a simulation and a proof end at the size of an answer', async () => {
  const tooLarge = overLimit(limits.answerBytes)
  const call = { data: callsWithMebibyte(carol, 40) }
  await expect(
    rpc('debug_traceCall', call, 'latest', { tracer: 'callTracer' }),
  ).rejects.toMatchObject(tooLarge)

  const state = Object.fromEntries(many(2000, (slot) => [toHex(slot), '0x1']))
  await rpc('anvil_loadState', toHex(dumpOf(JSON.stringify({ storage: state }))))
  await expect(rpc('eth_getProof', carol, Array(50_000).fill(1))).rejects.toMatchObject(tooLarge)

  // Each returns 64 kB of memory for about 35,000 gas.
  const blockStateCalls = [
    {
      blockOverrides: { gasLimit: 1e9 },
      stateOverrides: { [carol]: { code: '0x620100005ff3' } },
      calls: Array(600).fill({ to: carol }),
    },
  ]
  await expect(rpc('eth_simulateV1', { blockStateCalls })).rejects.toMatchObject(tooLarge)
})

test('a log query ends at the size of an answer, and so does a filter', async () => {
  const { rpc } = await openTestChain()
  const id = await rpc('eth_newFilter', {})
  // Logs a mebibyte.
  for (let sent = 0; sent < 32; sent++)
    await rpc('eth_sendTransaction', { data: '0x621000005fa0', gas: 12e6 })
  const tooLarge = overLimit(limits.answerBytes)
  await expect(rpc('eth_getLogs', { fromBlock: 0 })).rejects.toMatchObject(tooLarge)
  await expect(rpc('eth_getFilterChanges', id)).rejects.toMatchObject(tooLarge)
  expect(await rpc('eth_getLogs', { fromBlock: 31 })).toHaveLength(2)
})

test('console.log keeps a bounded part of what a call prints, and says so', async () => {
  await rpc('eth_call', { data: callsWithMebibyte(consoleAddress, 10) })
  expect(lines).toEqual([expect.stringContaining(`over the limit of ${limits.consoleBytes}`)])
})

test('the pool is bounded in bytes', async () => {
  const { rpc, chain } = await openTestChain({ hardfork: 'cancun' })
  const data = pad('0x', { size: 1_000_000 })
  const send = (nonce) => rpc('eth_sendUnsignedTransaction', { to: carol, data, gas: 5e6, nonce })
  const fitting = Math.floor(limits.pooledBytes / 1_000_200)
  for (let nonce = 1; nonce <= fitting; nonce++) await send(nonce)
  await expect(send(fitting + 1)).rejects.toMatchObject(overLimit(limits.pooledBytes))
  await rpc('anvil_dropAllTransactions')
  await send(fitting + 1)
  expect(chain.pool.all()).toHaveLength(1)
})

test('blocks that wait for a parent are bounded in bytes', async () => {
  const { rpc, chain } = await openTestChain()
  const [header, ...body] = fromRlp(await rpc('debug_getRawBlock', 0))
  const hashes = []
  for (let index = 1; index <= 5; index++) {
    const orphan = header.with(0, pad(toHex(index))).with(12, `0x${'00'.repeat(7e6)}`)
    hashes.push(hashOf(toRlp(orphan, 'bytes')))
    await chain.importBlock(toRlp([orphan, ...body], 'bytes'))
  }
  const statuses = await Promise.all(hashes.map((hash) => chain.statusOf(hash)))
  expect(statuses).toEqual(['unknown', ...Array(4).fill('waiting')])
})

test('filters together hold a bounded number of changes', async () => {
  const { rpc } = await openTestChain()
  const ids = await Promise.all(many(2600, () => rpc('eth_newBlockFilter')))
  await rpc('anvil_mine', 100)
  expect(await rpc('eth_getFilterChanges', ids[0])).toHaveLength(100)
  const last = rpc('eth_getFilterChanges', ids.at(-1))
  await expect(last).rejects.toMatchObject(overLimit(limits.unreadChanges))
})

test('time cannot be pushed past what a header holds', async () => {
  const { rpc } = await openTestChain()
  await expect(rpc('anvil_mine', 100_000, 2 ** 48 - 1)).rejects.toThrow('past 2^62')
  expect(await rpc('eth_blockNumber')).toBe('0x0')
})

test('typed data that is very deep or very long is refused', async () => {
  const types = { M: [{ name: 'x', type: 'M[]' }] }
  const sign = (message) =>
    rpc('eth_signTypedData_v4', alice.address, { types, primaryType: 'M', message })
  const deep = many(100, () => 0).reduce((inner) => ({ x: [inner] }), { x: [] })
  for (const message of [deep, { x: Array(limits.typedDataValues).fill({ x: [] }) }])
    await expect(sign(message)).rejects.toMatchObject(overLimit(limits.typedDataValues))
})
