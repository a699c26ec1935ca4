import { encodeFunctionData, maxUint256, pad, parseAbi, parseGwei, toHex, zeroAddress } from 'viem'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { alice, deploy, openTestChain } from '../../../e2e/support/chain.ts'
import { compileFile } from '../../../e2e/support/solidity.ts'

const { Workbench } = compileFile('e2e/contracts/Workbench.sol')
const { abi } = Workbench
const encode = (functionName, ...args) => encodeFunctionData({ abi, functionName, args })
const pauper = '0x000000000000000000000000000000000000dEaD'

let node
let client
let address
const read = (functionName, args = [], options = {}) =>
  client.readContract({ address, abi, functionName, args, ...options })

beforeAll(async () => {
  node = await openTestChain()
  client = node.client
  address = await deploy(client, Workbench)
  await client.sendTransaction({ to: address, data: encode('bump', 3n) })
})

describe('eth_call', () => {
  test('reads any past block, by number or hash', async () => {
    const { hash } = await client.getBlock({ blockNumber: 1n })
    const count = (block) => node.rpc('eth_call', { to: address, data: encode('count') }, block)
    expect(await count('earliest')).toBe('0x')
    expect(await count({ blockHash: hash })).toBe(pad('0x00'))
    expect(await count('0x2')).toBe(pad('0x03'))
    await expect(count('0x999')).rejects.toThrow('header not found')
  })

  test('sees the clock at latest, the block at a number, and the real base fee', async () => {
    const head = await client.getBlock()
    await client.increaseTime({ seconds: 5000 })
    const [number, time, baseFee] = await read('context')
    expect([number, baseFee]).toEqual([head.number, head.baseFeePerGas])
    expect(time).toBeGreaterThanOrEqual(head.timestamp + 5000n)
    expect(await read('context', [], { blockNumber: head.number })).toEqual([
      head.number,
      head.timestamp,
      head.baseFeePerGas,
      head.parentHash,
    ])
    expect((await read('context', [], { blockTag: 'pending' }))[3]).toBe(head.hash)
  })

  test('may come from a contract or an account without coin, unless it has to pay', async () => {
    for (const account of [address, pauper]) expect(await read('bump', [0n], { account })).toBe(3n)
    for (const cost of [{ value: '0x1' }, { gasPrice: toHex(parseGwei('9')) }])
      await expect(node.rpc('eth_call', { from: pauper, to: address, ...cost })).rejects.toThrow(
        'insufficient funds',
      )
  })

  test('takes state and block overrides, and keeps none', async () => {
    const slots = [{ slot: pad('0x00'), value: pad('0x09') }]
    expect(await read('count', [], { stateOverride: [{ address, stateDiff: slots }] })).toBe(9n)
    const state = [{ slot: pad('0x01'), value: pad('0x09') }]
    expect(await read('count', [], { stateOverride: [{ address, state }] })).toBe(0n)
    const stateOverride = [{ address: pauper, code: '0x475f5260205ff3', balance: maxUint256 }]
    expect(await client.call({ to: pauper, stateOverride })).toEqual({ data: toHex(maxUint256) })
    const blockOverrides = { number: 77n, time: 88n, baseFeePerGas: 99n }
    expect((await read('context', [], { blockOverrides })).slice(0, 3)).toEqual([77n, 88n, 99n])
    expect(await read('count')).toBe(3n)
  })

  test('a revert is code 3 with its data and reason', async () => {
    for (const method of ['eth_call', 'eth_estimateGas', 'eth_sendTransaction'])
      await expect(node.rpc(method, { to: address, data: encode('refuse') })).rejects.toMatchObject(
        {
          code: 3,
          message: 'execution reverted: Refused',
          data: expect.stringMatching(/^0x08c379a0/),
        },
      )
  })

  test('a long call lets timers and other requests through', async () => {
    const finished = vi.fn()
    const long = read('spin', [60_000n]).then(finished)
    await new Promise((resolve) => setTimeout(resolve))
    expect(await read('count')).toBe(3n)
    expect(finished).not.toHaveBeenCalled()
    await long
  })

  test('has more gas than a transaction, up to a stated limit', async () => {
    const gasLeft = await node.rpc('eth_call', { data: '0x5a5f5260205ff3' })
    expect(BigInt(gasLeft)).toBeGreaterThan(49_000_000n)
    const limit = { code: -32005, message: expect.stringContaining('50000000') }
    expect(await node.rpc('eth_call', { data: '0x5a5f5260205ff3', gas: 1e8 })).toBe(gasLeft)
    // Asks for a gigabyte of memory.
    await expect(node.rpc('eth_call', { data: '0x634000000051' })).rejects.toMatchObject(limit)
  })
})

describe('eth_estimateGas', () => {
  test.each([
    ['a plain call', () => encode('bump', 0n)],
    ['calls 30 deep', () => encode('nest', 30n, 6n)],
    ['a refund', () => encode('fill', 6n, 0n)],
    ['the calldata floor', () => `${encode('count')}${'ff'.repeat(3000)}`],
  ])('is enough and close for %s', async (_, encodeData) => {
    const request = { to: address, data: encodeData() }
    const gas = await client.estimateGas(request)
    await expect(client.call({ ...request, gas: (gas * 95n) / 100n })).rejects.toThrow()
    const { status } = await client.sendTransactionSync({ ...request, gas })
    expect(status).toBe('success')
  })

  test('does not starve an inner call whose failure would be swallowed', async () => {
    await client.sendTransaction({ to: address, data: encode('swallow', 60n) })
    expect(await read('cells', [59n])).toBe(7n)
  })

  test('is exact for a transfer, and runs a costly call twice', async () => {
    const run = vi.spyOn(node.chain.engine, 'run')
    expect(await client.estimateGas({ to: zeroAddress, value: 1n })).toBe(21_000n)
    await node.rpc('eth_estimateGas', { to: address, data: encode('nest', 0n, 70n) })
    expect(run).toHaveBeenCalledTimes(3)
    run.mockRestore()
  })

  test('says whether gas or coin is what runs out', async () => {
    const request = { to: address, data: encode('fill', 70n, 5n) }
    await expect(node.rpc('eth_estimateGas', { ...request, gas: '0x10000' })).rejects.toThrow(
      'gas required exceeds allowance (65536)',
    )
    const gasPrice = toHex((await client.getBalance(alice)) / 30_000n)
    await expect(
      node.rpc('eth_estimateGas', { ...request, from: alice.address, gasPrice }),
    ).rejects.toThrow('insufficient funds')
  })
})

describe('traces', () => {
  const tracer = 'callTracer'

  test('a transaction is traced on the state that those before it in its block left', async () => {
    await client.setAutomine(false)
    await client.sendTransaction({ to: address, data: encode('bump', 4n) })
    const hash = await client.sendTransaction({ to: address, data: encode('bump', 5n) })
    await client.setAutomine(true)
    const { gasUsed, transactionIndex } = await client.getTransactionReceipt({ hash })
    expect(transactionIndex).toBe(1)
    expect(await node.rpc('debug_traceTransaction', hash, { tracer })).toMatchObject({
      output: pad('0x0c'),
      gasUsed: toHex(gasUsed),
    })
  })

  test('a call shows an inner revert and its reason', async () => {
    const trace = (options) =>
      node.rpc('debug_traceCall', { to: address, data: encode('tour') }, 'latest', options)
    const { calls } = await trace({ tracer })
    expect(calls[3]).toMatchObject({ error: 'execution reverted', revertReason: 'Refused' })
    expect(await trace({ tracer, tracerConfig: { onlyTopCall: true } })).not.toHaveProperty('calls')
    await expect(trace({})).rejects.toThrow('"options.tracer": only { "tracer": "callTracer" }')
  })

  const traceCode = (code) =>
    node.rpc('debug_traceCall', { to: address }, 'latest', {
      tracer,
      stateOverrides: { [address]: { code, balance: '0x0' } },
    })

  test('an operand that no memory could hold ends the frame, not the trace', async () => {
    expect(await traceCode('0x5f195ffd')).toMatchObject({ error: 'out of gas' })
    // Calls itself statically, and there logs 2^256 - 1 bytes.
    const { calls } = await traceCode('0x36600d575f5f60015f305afa005b5f195fa0')
    expect(calls).toMatchObject([{ type: 'STATICCALL', error: 'write protection' }])
  })

  test('a call that cannot pay its value shows, as in geth', async () => {
    const { calls } = await traceCode('0x5f5f5f5f600760aa5af1')
    expect(calls).toMatchObject([
      { to: pad('0xaa', { size: 20 }), value: '0x7', error: 'insufficient balance for transfer' },
    ])
  })
})

test('console.log prints once for a call, a transaction or a failed estimate', async () => {
  const print = (text, thenRevert = false) => {
    const line = encodeFunctionData({ abi: parseAbi(['function log(string)']), args: [text] })
    return { to: address, data: encode('print', line, thenRevert) }
  }
  await client.call(print('called'))
  const hash = await client.sendTransaction(print('sent'))
  await node.rpc('debug_traceTransaction', hash, { tracer: 'callTracer' })
  await expect(node.rpc('eth_estimateGas', print('failed', true))).rejects.toThrow('Printed')
  await client.setLoggingEnabled(false)
  await client.call(print('muted'))
  expect(node.lines).toEqual(['called', 'sent', 'failed'])
})
