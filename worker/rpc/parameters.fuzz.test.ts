import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { pad, stringify, toHex } from 'viem'
import { expect, test } from 'vitest'
import { alice, bob, chainId, openTestChain } from '../../e2e/support/chain.ts'
import { fuzzing } from '../../e2e/support/fuzz.ts'
import { RpcError } from './errors.ts'

const manual = readFileSync(new URL('../../docs/chains.md', import.meta.url), 'utf8')
const table = manual.split('## Methods')[1].split('\n\n')[1]
const methods = [...table.matchAll(/`([a-z0-9]+_\w+)`/g)].map(([, name]) => name)

const carol = '0x00000000000000000000000000000000000ca201'
const precompile = pad('0x04', { size: 20 })
const word = pad('0x01')
const blobHash = pad('0x01', { dir: 'right' })
const code = '0x5f5fa04a43405f5500'

async function openBusyChain() {
  const node = await openTestChain({ genesis: { accounts: { [carol]: { code } } } })
  const hash = await node.rpc('eth_sendTransaction', { to: carol, gas: 100_000, gasPrice: 2e9 })
  const raw = await node.rpc('eth_signTransaction', { from: bob.address, to: carol })
  const [block, dump] = [await node.rpc('debug_getRawBlock', 1), await node.rpc('anvil_dumpState')]
  return { ...node, hash, raw, block, dump }
}

const { hash, raw, block, dump, chain } = await openBusyChain()
const base = { from: alice.address, to: carol, gas: 200_000, value: 1, data: '0x01', chainId }
const fees = { maxFeePerGas: 1e10, maxPriorityFeePerGas: 1 }
const requests = [
  {
    ...base,
    type: 1,
    gasPrice: 1e10,
    nonce: 1,
    accessList: [{ address: carol, storageKeys: [word] }],
  },
  { ...base, ...fees, blobVersionedHashes: [blobHash], maxFeePerBlobGas: 5 },
  {
    ...base,
    ...fees,
    authorizationList: [{ chainId, address: carol, nonce: 0, yParity: 0, r: 1, s: 1 }],
  },
]
const stateOverrides = {
  [carol]: { balance: 1, nonce: 1, code, stateDiff: { [word]: word } },
  [alice.address]: { balance: 10n ** 20n, nonce: 1 },
  [precompile]: { movePrecompileToAddress: bob.address },
}
const blockOverrides = {
  ...{ number: 5, time: 2e9, gasLimit: 1e6, feeRecipient: carol, prevRandao: word, difficulty: 1 },
  ...{ baseFeePerGas: 1, blobBaseFee: 1, blockHash: { 1: word } },
}
const withdrawals = [{ index: 0, validatorIndex: 0, address: carol, amount: 1 }]
const tracer = { tracer: 'callTracer', tracerConfig: { withLog: true } }
const filter = { fromBlock: 0, toBlock: 'latest', address: [carol], topics: [[word], null] }
const typedData = {
  types: {
    M: [
      { name: 'a', type: 'int8[1]' },
      { name: 'b', type: 'N' },
    ],
    N: [{ name: 'c', type: 'bytes2' }],
  },
  primaryType: 'M',
  domain: { name: 'a', chainId },
  message: { a: [1], b: { c: '0x01' } },
}
const simulation = (calls) => ({
  blockStateCalls: [
    { blockOverrides: { ...blockOverrides, withdrawals }, stateOverrides, calls },
    {},
  ],
  ...{ validation: true, traceTransfers: true, returnFullTransactions: true },
})

/** Parameters that some method takes. Each method is tried with those that it does. */
const samples = [
  ...[[], [true], [2], [2, 1], [carol], [hash], [word], [raw], [block], [dump], [filter], ['0x']],
  ...[
    [chain.head.hash],
    ['0x1', true],
    [chain.head.hash, 0],
    [hash, tracer],
    [1, tracer],
    [raw, 1],
  ],
  ...[[carol, 1], [carol, code], [carol, 1, 1], [carol, [word], 'latest'], [{ [carol]: [word] }]],
  ...[
    [carol, carol, 1],
    [carol, carol, carol, 1],
    [2, 'latest', [10, 90]],
    ['logs', filter],
  ],
  ...[
    [alice.address, '0x01'],
    ['0x01', alice.address],
    [alice.address, typedData],
  ],
  [{ timestamp: 2e9, blocks: 2 }],
  [
    1,
    [
      [requests[0], 0],
      [raw, 0],
    ],
  ],
  ...requests.flatMap((request) => [
    [request],
    [request, { blockNumber: 1 }, stateOverrides, blockOverrides],
    [request, 1, { ...tracer, txIndex: 0, stateOverrides, blockOverrides }],
    [simulation([request, { to: bob.address, from: alice.address, ...fees }]), 'latest'],
  ]),
]

const session = { notify() {}, closed: AbortSignal.abort() }

/** A wait for a block that nobody mines gets a timeout of 1 ms. */
function bounded(method, params) {
  return method.endsWith('Sync') ? [params[0], 1, ...params.slice(2)] : params
}

async function ask({ handler, chain }, method, params) {
  const outcome = await handler({ method, params: bounded(method, params) }, session).catch(
    (error) => error,
  )
  // Stops the timer of interval mining.
  await chain.suspend()
  return outcome
}

const odd = fc.constantFrom(
  ...[
    undefined,
    null,
    true,
    0,
    1,
    -1,
    1.5,
    300,
    Number.NaN,
    '',
    '0x',
    '0x0',
    '0xzz',
    '-0x1',
    'pending',
  ],
  ...[[], {}, [[]], [null], { constructor: 1 }, 'constructor', '__proto__', 'M[]', 'uint7'],
  ...[2 ** 32, 2 ** 48 - 1, 2 ** 53, alice.address, carol, precompile, word, code, '0xef01'],
  ...[63n, 64n, 128n, 256n].flatMap((bits) => [toHex(2n ** bits - 1n), 2n ** bits]),
)

function pathsOf(value, path = []) {
  const inner = value && typeof value === 'object' ? Object.entries(value) : []
  return inner.flatMap(([key, item]) => [[...path, key], ...pathsOf(item, [...path, key])])
}

/** Puts an odd value at one place in the parameters, or after them. */
function spoil(params, [choice, value]) {
  const spoiled = structuredClone(params)
  const paths = [...pathsOf(params), [params.length]]
  const path = paths[choice % paths.length]
  path.slice(0, -1).reduce((inner, key) => inner[key], spoiled)[path.at(-1)] =
    structuredClone(value)
  return spoiled
}

const fitting = []
const prober = await openBusyChain()
for (const method of methods)
  for (const params of samples) {
    const outcome = await ask(prober, method, params)
    if (outcome?.code !== -32602) fitting.push([method, params])
  }

test('the samples reach every method in the manual', () => {
  expect([...new Set(fitting.map(([method]) => method))]).toEqual(methods)
})

test('any parameters get JSON or an RpcError, and a refusal changes nothing', async () => {
  // Larger parameters have more places to go wrong in.
  const sample = fc.oneof(
    ...fitting.map((pair) => ({
      arbitrary: fc.constant(pair),
      weight: 1 + pathsOf(pair[1]).length,
    })),
  )
  const faults = fc.array(fc.tuple(fc.noBias(fc.nat()), odd), { minLength: 1, maxLength: 2 })
  const steps = fc.array(fc.tuple(fc.noBias(sample), faults), {
    minLength: 1,
    maxLength: 20,
    size: 'max',
  })

  const property = fc.asyncProperty(steps, async (steps) => {
    const node = await openBusyChain()
    const { chain, store } = node
    for (const [[method, params], faults] of steps) {
      const before = [chain.head, chain.pool.all(), chain.settings]
      const spoiled = faults.reduce(spoil, params)
      const outcome = await ask(node, method, spoiled)
      if (!(outcome instanceof Error)) expect(JSON.parse(JSON.stringify(outcome))).toEqual(outcome)
      else if (!(outcome instanceof RpcError))
        throw new Error(`${method} ${stringify(spoiled)}`, { cause: outcome })
      // A send that has timed out has not been refused.
      else if (!outcome.data || outcome.code === 3)
        expect([chain.head, chain.pool.all(), chain.settings]).toEqual(before)
    }
    const { chain: reopened } = await openTestChain({ store })
    await reopened.suspend()
    expect(reopened.head.hash).toBe(chain.head.hash)
  })
  await fc.assert(property, { ...fuzzing(150), endOnFailure: true })
})
