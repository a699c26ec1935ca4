// The hub and a parachain get changed copies of the requests that real traffic makes, proofs included.
import fc from 'fast-check'
import { bytesToHex, concat, hexToBytes, isHex, stringify, toHex, zeroHash } from 'viem'
import { afterAll, expect, test } from 'vitest'
import { claimIsmpTimeout, dispatchGet, dispatchPost, toModuleId } from '../../sdk/index.ts'
import { toWire } from '../../sdk/ismp/wire.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { decodeFinalityProof } from '../../worker/hub/consensus/votes.ts'
import { systemAccount } from '../../worker/network/accounts.ts'
import { consensus, handle, headerOf, sign, startAfresh } from '../ismp/playedChains.ts'
import { walletOf } from '../support/devnet.ts'
import { fuzzing } from '../support/fuzz.ts'
import { mutate, mutation } from '../support/mutation.ts'

const devnet = await createDevnet({
  chains: { alpha: {} },
  moduleChains: { para: { type: 'parachain', id: 2000 }, solo: { type: 'solochain', id: 'solo' } },
})
afterAll(() => devnet.close())
const { alpha } = devnet.chains
const { para, solo } = devnet.moduleChains
const [echo, admin] = [toModuleId('echo'), systemAccount('admin')]
const nodes = { hub: devnet.clients.at(-1), para: devnet.client(para.id) }
const ask = (node, method, ...params) => nodes[node].request({ method, params })

await devnet.relayers.pause()
const on = (chain) => walletOf(devnet, chain)
const post = { targetChain: para, to: echo, body: '0x01' }
await devnet.provider(alpha.id).request({ method: 'anvil_mine', params: [3] })
const message = await dispatchPost(on(alpha), post)
await dispatchPost(on(solo), post)
await dispatchGet(on(para), { targetChain: alpha, keys: [echo], height: 1n })
const late = await dispatchPost(on(para), { ...post, targetChain: solo, timeout: 1 })
await devnet.increaseTime(1)
let snapshot = await devnet.snapshot()
await devnet.relayers.resume()
await devnet.settle()
await devnet.relayers.pause()
await claimIsmpTimeout(on(para), { message: late })

// [node, method, params]
const samples = []
for (const node of Object.keys(nodes)) {
  const { head } = await ask(node, 'ismp_queryChain')
  for (let height = 2; height <= Number(head.height); height++)
    for (const one of (await ask(node, 'ismp_queryBlock', height)).call.messages ?? [])
      samples.push([node, 'ismp_handleUnsigned', [[one]]])
}
const handlings = [...samples]

const { consensusState, consensusStateId } = await ask(
  'hub',
  'ismp_queryStateMachine',
  'KUSAMA-2000',
)
const chain = `EVM-${alpha.id}`
const evmState = (await ask('hub', 'ismp_queryStateMachine', chain)).consensusState
const [at, target] = [
  { stateMachine: chain, height: '1' },
  { minHeight: '1', minTimestamp: '1' },
]
const posted = handlings.map(([, , [[one]]]) => one).find(({ type }) => type === 'post')
const { proof } = posted
const signed = await ask('hub', 'consensus_querySignedHeader', evmState, 1)
const fraud = { consensusStateId: toHex(alpha.id, { size: 4 }), first: signed, second: signed }
const shared = {
  ismp_queryHeader: [target],
  ismp_queryBlock: ['2'],
  ismp_queryHeightOf: [zeroHash],
  ismp_queryEvents: ['0', '9'],
  ismp_queryEventsWithMetadata: ['0', '9'],
  ismp_queryDispatches: ['0', '9'],
  ismp_queryStateMachine: [chain],
  ismp_queryUpdate: [chain, target],
  ismp_queryStateCommitment: [at],
  ismp_queryStateMachineUpdateTime: [at],
  ismp_queryChallengePeriod: [chain],
  ismp_queryStateMachineLatestHeight: [chain],
  ismp_queryConsensusState: ['2', consensusStateId],
  ismp_queryMessage: [message.id],
  ismp_queryNonDelivery: [posted.packets[0]],
  ismp_queryRequests: [[{ commitment: message.id }]],
  ismp_queryResponses: [[{ commitment: message.id }]],
  ismp_queryStateProof: ['2', [echo]],
  ismp_queryMmrProof: ['3', { Requests: [message.id] }],
  ismp_queryNonce: [echo],
  ismp_submitSigned: ['{}', '0x01'],
}
const own = {
  hub: {
    ismp_handleUnsigned: [[{ type: 'fraudProof', ...fraud }]],
    consensus_proveFinality: [consensusState, target, 'KUSAMA-2000'],
    consensus_querySignedHeader: [evmState, '1'],
    consensus_queryHeaders: [chain, '2', '1'],
    relayer_accumulateFees: [
      { commitments: [message.id], sourceProof: proof, receiptProof: proof },
    ],
    relayer_queryFees: [echo],
    relayer_queryClaimed: [message.id],
    relayer_queryMargin: [echo, alpha.id],
    ismp_queryBandwidth: [chain, echo],
    ismp_queryBandwidthShortfall: [posted],
  },
  para: {
    module_query: ['echo', 'received', '{}'],
    ismp_queryOutcome: handlings.at(-1)[2],
    parachain_authorBlock: ['KUSAMA-4009', target],
    eth_getBalance: [echo, 'latest'],
  },
}
for (const node of Object.keys(nodes))
  for (const [method, params] of Object.entries({ ...shared, ...own[node] }))
    samples.push([node, method, params])

const periods = { consensusStateId, unbondingPeriod: '99999999999', challengePeriods: [] }
const client = {
  ...periods,
  clientId: 'GRNP',
  consensusState,
  stateMachines: [{ stateMachine: chain, challengePeriod: 0 }],
}
const calls = toWire([
  ['para', 'transfer', { to: echo, amount: 1n }],
  ['para', 'fund_message', { commitment: late.id, amount: 1n }],
  [
    'para',
    'dispatch',
    { kind: 'postRequest', dest: chain, to: echo, body: '0x', timeout: 1n, fee: 1n },
  ],
  [
    'para',
    'dispatch',
    { kind: 'getRequest', dest: chain, keys: [echo], height: 1n, context: '0x' },
  ],
  ['para', 'dispatch', { kind: 'postResponse', request: message.request, response: '0x' }],
  ['para', 'call_module', { module: 'echo', name: 'none', args: '{}' }],
  ['para', 'add_parachain', { paraIds: [2001], challengePeriod: 0 }],
  ['para', 'remove_parachain', { paraIds: [2001] }],
  ['para', 'update_consensus_state', periods],
  ['hub', 'create_consensus_client', { ...client, consensusStateId: '0x01020304' }],
  ['hub', 'set_per_byte_fee', { dest: 'KUSAMA-2000', perByteFee: 1n }],
  [
    'hub',
    'pay_out_fees',
    { dest: 'KUSAMA-2000', from: 'relayerFees', beneficiary: echo, amount: 1n },
  ],
  ['hub', 'withdraw_fees', { stateMachine: chain }],
  ['hub', 'grant_bandwidth', { stateMachine: chain, app: echo, bytes: 1n, duration: 1n }],
])

const extremes = [
  '0',
  '-1',
  '0x',
  `${2n ** 64n - 1n}`,
  `${2n ** 64n}`,
  '9'.repeat(77),
  2 ** 53,
  0.5,
]
const replacement = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(...extremes))
const change = fc.record({ path: fc.infiniteStream(fc.noBias(fc.nat())), mutation, replacement })

/** Changes one place in `value`: mostly a byte of a leaf, and else a whole part. */
function changed(value, one) {
  const choice = one.path.next().value
  const keys = value && typeof value === 'object' ? Object.keys(value) : []
  if (keys.length > 0 && choice % 16 > 0) {
    const key = keys[one.path.next().value % keys.length]
    return Object.assign(structuredClone(value), { [key]: changed(value[key], one) })
  }
  const isBytes = isHex(value) && value.length > 2 && choice % 4 > 0
  return isBytes ? bytesToHex(mutate(hexToBytes(value), one.mutation)) : one.replacement
}

/** An error that the node did not mean to throw would be internal, -32603, or have no code. */
function expectNamed(error) {
  expect(error.code, error.details).toBeOneOf([-32000, -32003, -32005, -32602])
}

test('each request gives a result or a named refusal', async () => {
  const property = fc.asyncProperty(
    fc.noBias(fc.constantFrom(...samples)),
    change,
    ([node, method, params], one) =>
      nodes[node]
        .request({ method, params: [changed(params, one)].flat() })
        .then(() => {}, expectNamed),
  )
  await fc.assert(property, { ...fuzzing(1500), endOnFailure: true })
})

test('so does each signed call', async () => {
  const property = fc.asyncProperty(
    fc.noBias(fc.constantFrom(...calls)),
    change,
    async ([node, call, args], one) => {
      const { stateMachine } = await ask(node, 'ismp_queryChain')
      const nonce = await ask(node, 'ismp_queryNonce', admin.address)
      const payload = stringify({ stateMachine, nonce, call, args: changed(args, one) })
      const signature = await admin.signMessage({ message: payload })
      await ask(node, 'ismp_submitSigned', payload, signature).catch(expectNamed)
      // What it stored can be read again.
      const { head } = await ask(node, 'ismp_queryChain')
      await ask(node, 'ismp_queryDispatches', head.height, head.height)
    },
  )
  await fc.assert(property, { ...fuzzing(150), endOnFailure: true })
})

test('so does each message of the hub, in the state for which it was made', async () => {
  const messages = handlings.filter(([node]) => node === 'hub').map(([, , [[one]]]) => one)
  expect(new Set(messages.map(({ type }) => type))).toEqual(
    new Set(['consensus', 'ancestry', 'post', 'get', 'timeout']),
  )
  await devnet.revert(snapshot)
  for (const real of messages) {
    snapshot = await devnet.snapshot()
    const property = fc.asyncProperty(change, (one) =>
      ask('hub', 'ismp_handleUnsigned', [changed(real, one)]).then(() => {}, expectNamed),
    )
    await fc.assert(property, { ...fuzzing(40), endOnFailure: true })
    await devnet.revert(snapshot)
    await ask('hub', 'ismp_handleUnsigned', [real])
  }
})

test('so does any header that the validators sign', async () => {
  const header = fc.oneof(
    fc.uint8Array(),
    mutation.map((one) => mutate(hexToBytes(headerOf({ height: 9n })), one)),
  )
  const property = fc.asyncProperty(header, async (bytes) => {
    await startAfresh()
    const update = consensus('EVM-1', await sign('EVM-1', bytesToHex(bytes)))
    expect(await handle(update)).toBeOneOf(['ok', 'InvalidConsensusProof'])
    expect(await handle(update)).toBe('InvalidConsensusProof')
  })
  await fc.assert(property, fuzzing(60))
})

test('a proof whose offsets all name the same bytes is refused before it is decoded', () => {
  const [count, size] = [4000, 320_000]
  const words = [64, 96, 0, 64, 96, 0, count, ...Array(count).fill(count * 32), size]
  const bomb = concat([...words.map((word) => toHex(word, { size: 32 })), toHex(0, { size })])
  expect(() => decodeFinalityProof(bomb)).toThrow('canonical')
})

test('lists and ranges have limits', async () => {
  await expect(ask('hub', 'ismp_queryStateProof', 1, Array(10_001).fill('0x'))).rejects.toThrow(
    'at most 10000',
  )
  await expect(ask('hub', 'consensus_queryHeaders', chain, 10_000, 0)).rejects.toThrow(
    'at most 10000',
  )
  const { id } = await dispatchPost(on(para), {
    ...post,
    targetChain: solo,
    body: toHex(0, { size: 2 ** 18 }),
  })
  await expect(
    ask('para', 'ismp_queryRequests', Array(200).fill({ commitment: id })),
  ).rejects.toThrow('32 MiB')
})
