// Each name, key and unit that anvil, Hardhat, ganache or geth takes is applied, or refused by name.
import { concat, pad, sha256, toHex } from 'viem'
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { alice, bob, openTestChain } from '../support/chain.ts'
import { startNodes, strictly } from './wire.ts'

const nodes = await startNodes()
afterAll(nodes.stop)
const [ours, anvil] = [nodes.ours, nodes.theirs].map(strictly)

const at = (id) => pad(toHex(id), { size: 20 })
const word = (value) => pad(toHex(value))
const carol = '0x00000000000000000000000000000000000ca201'
const sha256Address = at(2)

/** Code that returns what `opcodes` leave on the stack. */
const returning = (opcodes) => `0x${opcodes}5f5260205ff3`
const probe = (opcodes, blockOverrides) => [
  'eth_call',
  [{ data: returning(opcodes) }, 'latest', {}, blockOverrides],
]
const callWith = (request, overrides) => ['eth_call', [request, 'latest', overrides]]

const payment = {
  from: alice.address,
  to: carol,
  value: '0x7',
  gas: '0x10000',
  gasPrice: '0x77359400',
}
const raw = await ours('eth_signTransaction', payment)
const { transactionHash: hash } = await ours('eth_sendRawTransactionSync', raw)
await anvil('eth_sendRawTransactionSync', raw)
await vi.waitUntil(async () => (await anvil('txpool_status')).pending === '0x0', 60_000)
const mined = await ours('eth_getTransactionByHash', hash)

describe('as on anvil', () => {
  test.each([
    ...['number', 'blockNumber'].map((key) => [key, ...probe('43', { [key]: '0x4d' }), word(77)]),
    ...['time', 'timestamp'].map((key) => [key, ...probe('42', { [key]: '0x4d' }), word(77)]),
    ...['feeRecipient', 'coinbase'].map((key) => [
      key,
      ...probe('41', { [key]: carol }),
      pad(carol),
    ]),
    ...['prevRandao', 'random'].map((key) => [key, ...probe('44', { [key]: word(9) }), word(9)]),
    ...['baseFeePerGas', 'baseFee'].map((key) => [
      key,
      ...probe('48', { [key]: '0x63' }),
      word(99),
    ]),
    ['gasLimit', ...probe('45', { gasLimit: '0x1000000' }), word(2 ** 24)],
    ['blockHash', ...probe('5f40', { blockHash: { 0: word(5) } }), word(5)],
    ['difficulty, which the EVM has no use for', ...probe('6001', { difficulty: '0x9' }), word(1)],
    ['input', 'eth_call', [{ input: returning('6003') }], word(3)],
    ['data without 0x', 'eth_call', [{ data: returning('6003').slice(2) }], word(3)],
    ['null fields', 'eth_call', [{ to: null, gas: null, data: returning('6003') }], word(3)],
    ['100 million gas', 'eth_call', [{ gas: 1e8, data: returning('6003') }], word(3)],
    ...[16, '16', '0x10', '0X10', '0x0010', '0b10000', '0o20', '1_6'].map((value) => [
      `the quantity ${JSON.stringify(value)}`,
      ...['eth_call', [{ from: alice.address, value, data: returning('34') }], word(16)],
    ]),
    ['the quantity "0x"', 'eth_call', [{ value: '0x', data: returning('34') }], word(0)],
    ['an address without 0x', 'eth_getBalance', [carol.slice(2), 'latest'], '0x7'],
    ['a tag in capitals', 'eth_getBalance', [carol, 'LATEST'], '0x7'],
    ['a block number in an object', 'eth_getBalance', [carol, { blockNumber: '0x0' }], '0x0'],
    [
      'a stored word without 0x',
      ...callWith(
        { to: carol },
        { [carol]: { code: returning('5f54'), state: { [word(0).slice(2)]: word(16).slice(2) } } },
      ),
      word(16),
    ],
    ['eth_networkId', 'eth_networkId', [], '31337'],
    ['eth_hashrate', 'eth_hashrate', [], '0x0'],
    ['anvil_getGenesisTime', 'anvil_getGenesisTime', [], 1_700_000_000],
    [
      'eth_getAccountInfo',
      'eth_getAccountInfo',
      [carol, 'latest'],
      { balance: '0x7', nonce: '0x0', code: '0x' },
    ],
    [
      'eth_getAccount',
      'eth_getAccount',
      [carol, 'latest'],
      expect.objectContaining({ balance: '0x7' }),
    ],
    ['debug_getRawTransaction', 'debug_getRawTransaction', [hash], raw],
    [
      'a raw transaction by its place',
      'eth_getRawTransactionByBlockNumberAndIndex',
      ['0x1', '0x0'],
      raw,
    ],
  ])('%s', async (_, method, params, expected) => {
    const result = await ours(method, ...params)
    expect(result).toEqual(expected)
    expect(result).toEqual(await anvil(method, ...params))
  })

  const head = (rpc) => rpc('eth_getBlockByNumber', 'latest', false)
  const balance = (rpc) => rpc('eth_getBalance', carol, 'latest')
  const next = (read) => async (rpc) => {
    await rpc('evm_mine')
    return read(await head(rpc))
  }
  const day = next(({ timestamp }) => Math.floor(Number(timestamp) / 86_400))
  const sent = (read) => async (rpc, hash) => {
    await expect
      .poll(async () => (await rpc('eth_getTransactionByHash', hash)).blockNumber)
      .toBeTruthy()
    return read(await rpc('eth_getTransactionByHash', hash))
  }
  const accessList = [{ address: carol, storageKeys: [] }]

  test.each([
    ...['anvil', 'hardhat', 'tenderly'].flatMap((prefix) => [
      [`${prefix}_setBalance`, [carol, 32], balance, '0x20'],
      [`${prefix}_addBalance`, [carol, '32'], balance, '0x27'],
    ]),
    ...['anvil_setNonce', 'hardhat_setNonce', 'evm_setAccountNonce'].map((method) => [
      ...[method, [carol, '0x5']],
      ...[(rpc) => rpc('eth_getTransactionCount', carol, 'latest'), '0x5'],
    ]),
    ['evm_setTime', [2_000_000_000], day, 23_148],
    ['evm_setTime', [2_000_000_000_000], day, 23_148],
    ['anvil_setTime', [toHex(2_000_000_000_000)], day, 23_148],
    ['evm_setIntervalMining', [5000], (rpc) => rpc('anvil_getIntervalMining'), 5000],
    ['evm_setNextBlockTimestamp', ['2000000000'], next((block) => Number(block.timestamp)), 2e9],
    ['evm_mine', [2e9], async (rpc) => Number((await head(rpc)).timestamp), 2e9],
    ['evm_mine', [{ timestamp: null, blocks: 3 }], (rpc) => rpc('eth_blockNumber'), '0x4'],
    ['hardhat_mine', ['0x3', '0x1'], (rpc) => rpc('eth_blockNumber'), '0x4'],
    ['hardhat_setCoinbase', [carol], next((block) => block.miner), carol],
    ['evm_setBlockGasLimit', [9_000_000], next((block) => Number(block.gasLimit)), 9_000_000],
    ['anvil_reorg', { depth: 1, tx_block_pairs: [] }, balance, '0x0'],
    ['anvil_rollback', [null], balance, '0x0'],
    [
      'eth_sendTransaction',
      [{ ...payment, accessList, type: '0x0' }],
      sent((transaction) => [transaction.type, transaction.accessList]),
      ['0x1', accessList],
    ],
    [
      'eth_sendTransaction',
      [
        {
          ...payment,
          type: '0x0',
          gasPrice: null,
          maxFeePerGas: '0x77359400',
          maxPriorityFeePerGas: '0x5',
        },
      ],
      sent((transaction) => [transaction.type, transaction.maxPriorityFeePerGas]),
      ['0x2', '0x5'],
    ],
  ])('%s %j', async (method, params, observe, expected) => {
    // Nodes of their own, since time and mining modes outlive a revert.
    const pair = await startNodes()
    onTestFinished(pair.stop)
    for (const ask of [pair.ours, pair.theirs]) {
      const rpc = strictly(ask)
      await rpc('eth_sendRawTransactionSync', raw)
      await expect.poll(async () => (await rpc('txpool_status')).pending).toBe('0x0')
      const { result, error } = await ask(method, params)
      expect(error).toBeUndefined()
      expect(await observe(rpc, result)).toEqual(expected)
    }
  })

  test('a mined transaction has the time of its block', async () => {
    for (const rpc of [ours, anvil]) {
      const { timestamp } = await rpc('eth_getBlockByNumber', '0x1', false)
      await expect
        .poll(() => rpc('eth_getTransactionByHash', hash))
        .toMatchObject({ blockTimestamp: timestamp })
    }
  })

  test('anvil_nodeInfo has the same fields', async () => {
    const shape = (value) =>
      value && typeof value === 'object'
        ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shape(item)]))
        : typeof value
    const [info, expected] = [await ours('anvil_nodeInfo'), await anvil('anvil_nodeInfo')]
    expect(shape(info)).toEqual(shape(expected))
    expect(info).toMatchObject({ hardFork: expected.hardFork, currentBlockNumber: '0x1' })
  })

  test('a block is traced whole', async () => {
    const trace = (rpc) => rpc('debug_traceBlockByNumber', '0x1', { tracer: 'callTracer' })
    const expected = [
      { txHash: hash, result: { type: 'CALL', to: carol, value: '0x7', gasUsed: '0x5208' } },
    ]
    for (const rpc of [ours, anvil]) expect(await trace(rpc)).toMatchObject(expected)
  })

  test('storage on an account with no code outlives a transaction that touches it', async () => {
    const pair = await startNodes()
    onTestFinished(pair.stop)
    for (const rpc of [pair.ours, pair.theirs].map(strictly)) {
      await rpc('anvil_setStorageAt', carol, '0x1', word(7))
      await rpc('eth_sendTransactionSync', { from: alice.address, to: carol })
      expect(await rpc('eth_getStorageAt', carol, '0x1', 'latest')).toBe(word(7))
    }
  })
})

describe('as the source of another node has it', () => {
  const moved = { [sha256Address]: { movePrecompileToAddress: carol } }
  test.each([
    ['geth: a moved precompile', ...callWith({ to: carol, data: '0x01' }, moved), sha256('0x01')],
    ['geth: where it was', ...callWith({ to: sha256Address, data: '0x01' }, moved), '0x'],
    [
      'geth: code over a precompile',
      ...callWith({ to: sha256Address }, { [sha256Address]: { code: returning('6003') } }),
      word(3),
    ],
    [
      'geth: the precompile afterwards',
      'eth_call',
      [{ to: sha256Address, data: '0x01' }],
      sha256('0x01'),
    ],
    ['geth: blobBaseFee', ...probe('4a', { blobBaseFee: '0x63' }), word(99)],
    ['geth: keys in any case', ...probe('41', { FeeRecipient: carol }), pad(carol)],
    [
      'geth: blob hashes in a call',
      ...callWith(
        { to: carol, blobVersionedHashes: [concat(['0x01', pad('0x07', { size: 31 })])] },
        { [carol]: { code: returning('5f49') } },
      ),
      concat(['0x01', pad('0x07', { size: 31 })]),
    ],
    [
      'geth: requireCanonical',
      'eth_getBalance',
      [carol, { blockHash: mined.blockHash, requireCanonical: true }],
      '0x7',
    ],
    ['geth: a mined transaction as a call', 'eth_call', [mined], '0x'],
    [
      'geth: a header',
      'eth_getHeaderByNumber',
      ['0x1'],
      expect.objectContaining({ hash: mined.blockHash }),
    ],
    [
      'geth: raw receipts',
      'debug_getRawReceipts',
      ['0x1'],
      [expect.stringMatching(/^0xf9010801825208/)],
    ],
    [
      'geth: txIndex',
      'debug_traceCall',
      [
        { data: returning(`73${carol.slice(2)}31`) },
        '0x1',
        { tracer: 'callTracer', txIndex: 0, timeout: '5s' },
      ],
      expect.objectContaining({ output: word(0) }),
    ],
    [
      'ganache: gasLimit',
      'eth_call',
      [{ gasLimit: 100_000, data: returning('620186a05a10') }],
      word(1),
    ],
  ])('%s', async (_, method, params, expected) => {
    expect(await ours(method, ...params)).toEqual(expected)
  })

  test("ganache's and Hardhat's setters", async () => {
    const { rpc } = await openTestChain()
    for (const request of [
      ['evm_setAccountBalance', carol, '0x9'],
      ['evm_setAccountCode', carol, returning('5f54')],
      ['evm_setAccountStorageAt', carol, word(0), '0x05'],
      ['miner_setEtherbase', carol],
      ['miner_stop'],
    ])
      expect(await rpc(...request)).toBe(true)
    await rpc('hardhat_setPrevRandao', word(3))
    const waiting = await rpc('eth_sendTransaction', { to: bob.address })
    expect(await rpc('eth_pendingTransactions')).toMatchObject([{ hash: waiting }])
    expect((await rpc('txpool_contentFrom', alice.address)).pending[0].hash).toBe(waiting)
    expect([await rpc('eth_getBalance', carol), await rpc('eth_call', { to: carol })]).toEqual([
      '0x9',
      word(5),
    ])

    await rpc('miner_start')
    const block = { miner: carol, mixHash: word(3), transactions: [waiting] }
    expect(await rpc('eth_getBlockByNumber', 'latest')).toMatchObject(block)
  })

  test("a filter's id may come back as a padded number", async () => {
    expect(await ours('eth_getFilterChanges', pad(await ours('eth_newBlockFilter')))).toEqual([])
  })
})

const tracer = 'callTracer'
const simulation = (block) => [{ blockStateCalls: [block] }]

test.each([
  ['eth_call', [{ gass: 1 }], 'gass'],
  ['eth_call', [{ gas: 60_000, gasLimit: 70_000 }], '"gas" and "gasLimit" differ'],
  ['eth_call', [{ accessList: [{ address: carol, slots: [] }] }], 'slots'],
  ['eth_call', [{ to: carol, maxFeePerBlobGas: 1 }], 'maxFeePerBlobGas'],
  ['eth_call', [{ to: carol, blobs: ['0x00'] }], 'blobs'],
  ['eth_call', [{}, { blockNumber: 1, blockHash: word(1) }], 'either'],
  [...callWith({}, { [carol]: { storage: {} } }), 'storage'],
  [...callWith({}, { constructor: {} }), 'stateOverrides'],
  [...callWith({}, { [carol]: { movePrecompileToAddress: at(9) } }), 'not a precompile'],
  [...probe('43', { miner: carol }), 'miner'],
  [...probe('43', { time: 1, timestamp: 2 }), '"time" and "timestamp" differ'],
  [...probe('43', { beaconRoot: word(1) }), 'beaconRoot'],
  [...probe('43', { withdrawals: [{}] }), 'withdrawals'],
  ['eth_simulateV1', [{ blockStateCalls: [], validate: true }], 'validate'],
  ['eth_simulateV1', simulation({ stateOverride: {} }), 'stateOverride'],
  ['eth_getLogs', [{ addresses: [carol] }], 'addresses'],
  ['debug_traceTransaction', [hash, { tracer, stateOverrides: {} }], 'stateOverrides'],
  ['debug_traceTransaction', [hash, { tracer, tracerConfig: { diffMode: true } }], 'diffMode'],
  ['debug_traceTransaction', [hash, { tracer: 'prestateTracer' }], 'tracer'],
  [
    'eth_sendTransaction',
    [{ to: carol, gas: 30_000_000 }],
    "16777216 gas (EIP-7825). A chain whose `hardfork` is 'prague'",
  ],
  ['eth_sendTransaction', [{ to: carol, type: 3 }], 'blob'],
  ['personal_sign', ['0x123', alice.address], 'message'],
  ['evm_mine', [{ block: 2 }], '"block"'],
  ['evm_setIntervalMining', [[1000, 2000]], 'seconds'],
  ['anvil_dumpState', [true], 'withHistory'],
  ['anvil_loadState', [toHex('{"accounts":{},"alloc":{}}')], 'alloc'],
  ['anvil_reorg', [1, [[{}, 0, 1]]], 'transactions'],
  ['anvil_reorg', [{ depth: 1, txBlockPairs: [] }], 'txBlockPairs'],
  ['anvil_setChainId', [1], 'Give the chain its `id`'],
  ['anvil_setRpcUrl', ['x'], 'cannot fork'],
  ['anvil_getBlobByHash', [word(1)], 'not their data'],
  ['trace_transaction', [hash], 'trace_transaction'],
])('%s %j is refused by name', async (method, params, name) => {
  expect((await nodes.ours(method, params)).error?.message).toContain(name)
  expect(await ours('eth_blockNumber')).toBe('0x1')
})
