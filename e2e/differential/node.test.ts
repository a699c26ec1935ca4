import { bls12_381 } from '@noble/curves/bls12-381.js'
import { concat, encodeFunctionData, pad, parseGwei, sha256, slice, toHex, zeroAddress } from 'viem'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { alice, bob, chainId } from '../support/chain.ts'
import { compileFile } from '../support/solidity.ts'
import { startPair } from './pair.ts'

const { Workbench } = compileFile('e2e/contracts/Workbench.sol')
const encode = (functionName, ...args) => encodeFunctionData({ ...Workbench, functionName, args })

let pair
let to
beforeAll(async () => {
  pair = await startPair('osaka')
  to = await pair.deploy(Workbench.bytecode)
})
afterAll(() => pair.stop())

test('each type of transaction', async () => {
  const data = encode('bump', 5n)
  const gasPrice = parseGwei('3')
  const accessList = [{ address: to, storageKeys: [pad('0x00')] }]
  const authorizationList = [await bob.signAuthorization({ address: to, chainId, nonce: 0 })]
  const receipts = [
    await pair.send({ to, data, gasPrice, value: 1n }),
    await pair.send({ to, data, gasPrice, chainId: undefined }),
    await pair.send({ to, data, gasPrice, accessList }),
    await pair.send({ to, data, accessList }),
    await pair.send({ to: bob.address, data, authorizationList }),
  ]
  expect(receipts.map(({ type, logs }) => `${type} ${logs.length}`)).toEqual([
    'legacy 1',
    'legacy 1',
    'eip2930 1',
    'eip1559 1',
    'eip7702 1',
  ])
  for (const address of [to, alice.address, bob.address]) await pair.account(address)
})

test('refunds, reverts, running out of gas and the calldata floor', async () => {
  const receipts = [
    await pair.send({ to, data: encode('fill', 10n, 1n) }),
    await pair.send({ to, data: encode('fill', 10n, 0n) }),
    await pair.send({ to: zeroAddress, data: `0x${'ff'.repeat(2000)}` }),
    await pair.send({ to, data: encode('bump', 101n), value: 5n }),
    await pair.send({ to, data: encode('fill', 10n, 1n), gas: 90_000n }),
  ]
  expect(receipts.filter(({ status }) => status === 'reverted')).toHaveLength(2)
  for (const address of [to, alice.address]) await pair.account(address)
})

test('call traces', async () => {
  const { transactionHash } = await pair.send({ to, data: encode('tour') })
  const options = { tracer: 'callTracer', tracerConfig: { withLog: true } }
  const essence = ({
    type,
    from,
    to,
    input,
    output = '0x',
    gas,
    gasUsed,
    error,
    calls = [],
    logs = [],
  }) => ({
    ...{ type, from, to, input, output, gas, gasUsed, error },
    logs: logs.map(({ address, topics, data, position }) => ({ address, topics, data, position })),
    calls: calls.map(essence),
  })
  const trace = await pair.same(async (client) =>
    essence({
      ...(await client.request({
        method: 'debug_traceTransaction',
        params: [transactionHash, options],
      })),
      // At the top we give the transaction's gas, as geth does. anvil takes off the intrinsic gas.
      gas: undefined,
    }),
  )
  const types = ['CALL', 'STATICCALL', 'DELEGATECALL', 'STATICCALL', 'CREATE2', 'CREATE']
  expect(trace.calls.map(({ type }) => type)).toEqual(types)
  expect(trace.calls[5].calls).toMatchObject([{ type: 'SELFDESTRUCT', to }])
})

test("estimates are within 5% of anvil's", async () => {
  const calls = [
    encode('bump', 1n),
    encode('fill', 5n, 9n),
    encode('nest', 12n, 8n),
    encode('tour'),
  ]
  for (const data of calls) {
    const [ours, theirs] = await pair.both((client) => client.estimateGas({ to, data }))
    expect(Math.abs(Number(ours) / Number(theirs) - 1)).toBeLessThan(0.05)
  }
})

test('access lists, fee history and signatures', async () => {
  const { accessList } = await pair.same((client) =>
    client.createAccessList({ to, data: encode('bump', 1n) }),
  )
  expect(accessList).toEqual([{ address: to, storageKeys: [pad('0x00')] }])

  await pair.same((client) => client.getFeeHistory({ blockCount: 4, rewardPercentiles: [10, 90] }))
  const account = alice.address
  await pair.same((client) => client.signMessage({ account, message: 'hello' }))
  await pair.same((client) =>
    client.signTypedData({
      account,
      domain: { name: 'Test', chainId },
      types: { Note: [{ name: 'amount', type: 'uint256' }] },
      primaryType: 'Note',
      message: { amount: 2n ** 200n },
    }),
  )
})

test('simulated blocks', async () => {
  const call = (data, value) => ({ account: alice.address, to, data, value })
  const blocks = [
    { calls: [call(encode('bump', 1n), 5n), call(encode('bump', 101n))] },
    {
      stateOverrides: [{ address: to, stateDiff: [{ slot: pad('0x00'), value: pad('0x09') }] }],
      calls: [call(encode('bump', 2n))],
    },
  ]
  const simulate = (traceTransfers) =>
    pair.same(async (client) =>
      (await client.simulateBlocks({ blocks, traceTransfers })).flatMap(({ calls }) =>
        calls.map(({ status, data, gasUsed, logs }) => ({
          ...{ status, data, gasUsed },
          logs: logs.map(({ address, topics, data }) => ({ address, topics, data })),
        })),
      ),
    )
  const results = await simulate(false)
  expect(results.map(({ status }) => status)).toEqual(['success', 'failure', 'success'])
  expect(results[2].data).toBe(pad('0x0b'))
  expect((await simulate(true))[0].logs).toHaveLength(2)
})

test('the point evaluation precompile', async () => {
  // The polynomial p(x) = x has the commitment [τ]₁ from Ethereum's ceremony, and the proof G₁.
  const commitment =
    '0xad3eb50121139aa34db1d545093ac9374ab7bca2c0f3bf28e27c8dcd8fc7cb42d25926fc0c97b336e9f0fb35e5a04c81'
  const proof = toHex(bls12_381.G1.Point.BASE.toBytes())
  const evaluate = (z, y) =>
    pair.call({
      to: pad('0x0a', { size: 20 }),
      data: concat(['0x01', slice(sha256(commitment), 1), pad(z), pad(y), commitment, proof]),
    })
  expect(await evaluate('0x05', '0x05')).toHaveProperty('data')
  expect(await evaluate('0x05', '0x06')).toHaveProperty('reverted')
})

test('each loads the state that the other dumps', async () => {
  const [fromOurs, fromTheirs] = await pair.both((client) => client.dumpState())
  const fresh = await startPair('osaka')
  onTestFinished(fresh.stop)
  await fresh.ours.loadState({ state: fromTheirs })
  await fresh.theirs.loadState({ state: fromOurs })
  expect(await fresh.account(to)).toEqual(await pair.account(to))
})
