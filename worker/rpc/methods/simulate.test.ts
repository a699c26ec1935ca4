import { pad, toHex, zeroHash } from 'viem'
import { expect, test } from 'vitest'
import { alice, openTestChain } from '../../../e2e/support/chain.ts'

const { rpc, chain } = await openTestChain()
const { timestamp } = chain.head.header
const [pauper, carol] = ['0xdead', '0xca20'].map((id) => pad(id, { size: 20 }))
const returning = (opcodes) => `0x${opcodes}5f5260205ff3`
const simulate = (blockStateCalls, options = {}, block = '0x0') =>
  rpc('eth_simulateV1', { blockStateCalls, ...options }, block)
const priced = { from: alice.address, to: carol, maxFeePerGas: 1e10 }
const validation = true

test.each([
  [-38010, [{ calls: [priced, { ...priced, nonce: 0 }] }], { validation }],
  [-38011, [{ calls: [{ ...priced, nonce: 1 }] }], { validation }],
  [-38012, [{ calls: [{ to: carol }] }], { validation }],
  [-38013, [{ calls: [{ to: carol, gas: 0 }] }], {}],
  [-38014, [{ calls: [{ from: pauper, to: carol, value: 1 }] }], {}],
  [-38015, [{ blockOverrides: { gasLimit: 30_000 }, calls: [{ to: carol, gas: 30_001 }] }], {}],
  [-38020, [{ blockOverrides: { number: 5 } }, { blockOverrides: { number: 4 } }], {}],
  [-38021, [{ blockOverrides: { time: timestamp } }], {}],
  [
    -38022,
    [
      {
        stateOverrides: {
          [pad('0x01', { size: 20 })]: { movePrecompileToAddress: pad('0x01', { size: 20 }) },
        },
      },
    ],
    {},
  ],
  [-38025, [{ calls: [{ data: pad('0x', { size: 49_153 }) }] }], {}],
  [-38026, [{ blockOverrides: { number: 257 } }], {}],
  [-38026, Array(3).fill({ calls: [{ data: '0xfe' }] }), {}],
])('a refusal has the code %i', async (code, blocks, options) => {
  await expect(simulate(blocks, options)).rejects.toMatchObject({ code })
})

test('an unpriced call runs under a base fee override, and sees it', async () => {
  const calls = [{ from: pauper, data: returning('48') }]
  const [block] = await simulate([{ blockOverrides: { baseFeePerGas: 99 }, calls }])
  expect(block).toMatchObject({ baseFeePerGas: '0x63', calls: [{ returnData: pad('0x63') }] })
})

test('a gap is filled with blocks 12 seconds apart, whose hashes calls can read', async () => {
  const blocks = await simulate([
    { blockOverrides: { number: 3 }, calls: [{ data: returning('600240') }] },
  ])
  expect(blocks.map((block) => [block.number, block.timestamp])).toEqual(
    [1n, 2n, 3n].map((number) => [toHex(number), toHex(timestamp + 12n * number)]),
  )
  expect(blocks[2]).toMatchObject({
    parentHash: blocks[1].hash,
    calls: [{ returnData: blocks[1].hash }],
  })
})

test('state lasts from block to block, and is never stored', async () => {
  const withdrawals = [{ index: 0, validatorIndex: 0, address: carol, amount: 1 }]
  const read = { calls: [{ data: returning(`73${carol.slice(2)}31`) }] }
  const blocks = await simulate([
    {
      calls: [{ from: alice.address, to: carol, value: 5 }],
      blockOverrides: { withdrawals, prevRandao: 1 },
    },
    {},
    read,
  ])
  expect(blocks[2]).toMatchObject({
    mixHash: zeroHash,
    calls: [{ returnData: pad(toHex(1e9 + 5)) }],
  })
  expect(await rpc('eth_getBalance', carol)).toBe('0x0')
})

test('a revert is code 3 with its data, and a halt is -32015', async () => {
  const [{ calls }] = await simulate([{ calls: [{ data: '0x60015ffd' }, { data: '0xfe' }] }])
  expect(calls).toMatchObject([
    { status: '0x0', error: { code: 3, data: '0x00' } },
    { status: '0x0', error: { code: -32015, message: 'invalid opcode' } },
  ])
})

test('on the latest block it sees the clock, and on the pending one the pool', async () => {
  const { rpc, clock } = await openTestChain()
  await rpc('evm_increaseTime', 1000)
  await rpc('anvil_setAutomine', false)
  await rpc('eth_sendTransaction', { to: carol, value: 5 })
  const options = { blockStateCalls: [{ calls: [{ data: returning(`73${carol.slice(2)}31`) }] }] }
  const now = clock.now()
  const [[latest], [pending]] = [
    await rpc('eth_simulateV1', options),
    await rpc('eth_simulateV1', options, 'pending'),
  ]
  expect(BigInt(latest.timestamp)).toBeGreaterThanOrEqual(now)
  expect([latest, pending].map(({ calls }) => Number(calls[0].returnData))).toEqual([0, 5])
})
