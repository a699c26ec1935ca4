import { zeroAddress } from 'viem'
import { expect, test } from 'vitest'
import {
  callModule,
  claimIsmpTimeout,
  dispatchPost,
  fundIsmpMessage,
  quotePost,
  submitCall,
  toModuleId,
} from '../../sdk/index.ts'
import { buildHandling } from '../../sdk/ismp/relay/moduleChainSteps.ts'
import { planMessage } from '../../sdk/ismp/relay/plan.ts'
import { NetworkView } from '../../sdk/ismp/relay/view.ts'
import { decodeFinalityProof, encodeFinalityProof } from '../../worker/hub/consensus/votes.ts'
import { names } from '../ismp/fixture.ts'
import { modules, shareNetwork } from './fixture.ts'

const net = shareNetwork({
  moduleChains: {
    para: { type: 'parachain', id: 2000, modules },
    twin: { type: 'parachain', id: 2001, modules },
    solo: { type: 'solochain', id: 'solo', modules, handle: 'signed' },
  },
})
const hubId = 'KUSAMA-4009'
const bob = '0x000000000000000000000000000000000000b0b0'
const [echo, probe] = modules.map(toModuleId)

const post = (from, to, fields) =>
  dispatchPost(from.client, { targetChain: to.chain, to: probe, body: '0x01', ...fields })
const balanceOf = ({ client }, address) => client.getBalance({ address })
const flip = (hex, at = hex.length - 1) =>
  hex.slice(0, at) + (hex[at] === '0' ? '1' : '0') + hex.slice(at + 1)

/** Steps the paused relayers until the message can be handled, and gives what they would send. */
async function handlingOf(message) {
  for (let round = 0; round < 10; round++) {
    const view = new NetworkView(net.devnet.clients)
    const { step } = await planMessage(
      view,
      message,
      (await net.status(message)).steps[0].blockNumber,
    )
    if (step.type === 'handle') return buildHandling(view, [{ message, step }], bob)
    const isConsensus =
      step.type === 'updateHub' || (step.type === 'follow' && step.chainId === net.solo.id)
    await net.devnet.relayers.step(isConsensus ? 'ismp-consensus' : 'ismp')
  }
  throw new Error('The message never became ready.')
}

test.each([
  ['para', 'add_parachain'],
  ['para', 'remove_parachain'],
  ['solo', 'add_state_machines'],
  ['solo', 'remove_state_machines'],
  ['solo', 'create_consensus_client'],
  ['para', 'update_consensus_state'],
])('on %s, %s is for the admin alone', async (key, call) => {
  await expect(submitCall(net[key].client, { call, args: {} })).rejects.toThrow('BadOrigin')
})

test("a parachain's own block brings it the hub's header, and a solochain needs the consensus relayer", async () => {
  const { devnet, para, solo } = net
  await devnet.relayers.pause()
  const messages = [await post(net.twin, para), await post(net.twin, solo)]
  for (const name of ['ismp-consensus', 'ismp', 'ismp', 'ismp']) await devnet.relayers.step(name)

  const [toPara, toSolo] = await Promise.all(messages.map(net.status))
  expect(toPara.outcome).toBe('delivered')
  const { blockNumber } = toPara.steps.find(({ status }) => status === 'HYPERBRIDGE_FINALIZED')
  expect(await para.call('ismp_queryBlock', blockNumber)).toMatchObject({
    call: { name: 'empty' },
    inherent: { type: 'consensus' },
  })
  expect(toSolo.waitingFor).toMatchObject({ reason: 'consensusUpdate', chainId: solo.id })
})

test('more than two thirds of the Ed25519 authorities must sign, and they can hand over', async () => {
  const { hub, solo } = net
  const { consensusState, consensusStateId } = await hub('ismp_queryStateMachine', 'SUBSTRATE-solo')
  const submit = (proof) =>
    hub('ismp_handleUnsigned', [{ type: 'consensus', consensusStateId, proof }])
  const { signed } = decodeFinalityProof(await hub('consensus_proveFinality', consensusState, {}))
  const [a, b, c] = signed.signatures
  for (const forged of [
    { signatures: [a, b] },
    { signatures: [a, b, b] },
    { signatures: [a, b, flip(c, 100)] },
    { header: flip(signed.header) },
  ])
    await expect(
      submit(encodeFinalityProof({ handovers: [], signed: { ...signed, ...forged } })),
    ).rejects.toThrow('InvalidConsensusProof')

  for (const { id } of [solo, net.para]) await net.devnet.ismp.rotateValidators({ chainId: id })
  expect((await net.settled(await post(solo, net.para))).outcome).toBe('delivered')
})

test("a parachain's header counts only with its proof against the relay chain", async () => {
  const { hub } = net
  const { consensusState, consensusStateId } = await hub('ismp_queryStateMachine', 'KUSAMA-2000')
  const proof = await hub('consensus_proveFinality', consensusState, {}, 'KUSAMA-2000')
  const { stateRoot } = (await net.para.call('ismp_queryChain')).head
  const submit = (proof) =>
    hub('ismp_handleUnsigned', [{ type: 'consensus', consensusStateId, proof }])
  await expect(submit(flip(proof, proof.indexOf(stateRoot.slice(2))))).rejects.toThrow(
    'InvalidConsensusProof',
  )
  await submit(proof)
  expect((await hub('ismp_queryStateMachine', 'KUSAMA-2000')).latest.stateRoot).toBe(stateRoot)
})

test('a changed message is refused, a throwing callback leaves nothing, and none lands twice', async () => {
  const { para } = net
  await net.devnet.relayers.pause()
  const handling = await handlingOf(await post(net.twin, para, { body: '0x0102' }))
  const handle = (...messages) => para.call('ismp_handleUnsigned', messages)
  const [{ request }] = handling.packets
  // The second has the same commitment, since version 1 hashes fields without their lengths.
  for (const fields of [{ body: '0x0103' }, { to: `${probe}01`, body: '0x02' }]) {
    const packets = [{ kind: 'postRequest', request: { ...request, ...fields } }]
    await expect(handle({ ...handling, packets })).rejects.toThrow('InvalidProof')
  }
  await expect(handle(handling, handling)).rejects.toThrow('DuplicateMessage')

  const refuse = (args) => callModule(para.client, { module: 'probe', call: 'refuse', args })
  await refuse(true)
  await handle(handling)
  expect(await para.read('log')).toBeUndefined()
  await refuse(false)
  await handle(handling)
  expect(await para.read('log')).toBe('0x01')
  await expect(
    submitCall(para.client, { call: 'handle', args: { messages: [handling] } }),
  ).rejects.toThrow('UnknownCall')
})

test('a signed handle costs its weight, and that chain takes no unsigned one', async () => {
  const { solo } = net
  await net.devnet.relayers.pause()
  const messages = [await handlingOf(await post(net.twin, solo))]
  await expect(solo.call('ismp_handleUnsigned', messages)).rejects.toThrow('UnknownCall')
  const { address } = solo.client.account
  const before = await balanceOf(solo, address)
  await submitCall(solo.client, { call: 'handle', args: { messages } })
  expect(before - (await balanceOf(solo, address))).toBe(10n ** 12n + 7n)
})

test('a relayer that is added later gets the coin for a signed handle', async () => {
  await net.devnet.relayers.remove('ismp')
  await net.devnet.relayers.add({ name: 'late', deliveryEndpoints: [net.solo.id] })
  expect((await net.settled(await post(net.twin, net.solo))).outcome).toBe('delivered')
})

test.each([
  ['para', 'parachain', { paraIds: [4009] }],
  ['solo', 'state_machines', { stateMachines: [hubId] }],
])('%s refuses proofs from a chain that it no longer lists', async (key, noun, args) => {
  const side = net[key]
  await net.devnet.relayers.pause()
  const message = await post(net.twin, side)
  const handling = await handlingOf(message)
  const { consensusState, consensusStateId } = await side.call('ismp_queryStateMachine', hubId)
  await side.admin(`remove_${noun}`, args)

  await expect(side.call('ismp_queryOutcome', [handling])).rejects.toThrow(
    `no client follows ${hubId}`,
  )
  const proof = await net.hub('consensus_proveFinality', consensusState, {}, hubId)
  await expect(
    side.call('ismp_queryOutcome', [{ type: 'consensus', consensusStateId, proof }]),
  ).rejects.toThrow('no chain that is listed')
  await net.devnet.relayers.resume()
  expect((await net.settled(message)).waitingFor.description).toContain(`does not list ${hubId}`)

  await side.admin(`add_${noun}`, args)
  await expect(side.admin(`add_${noun}`, args)).rejects.toThrow('listed already')
  expect((await net.settled(message)).outcome).toBe('delivered')
})

test('chains that list each other exchange messages and timeouts without the hub', async () => {
  const { devnet, para, solo, twin } = net
  await para.admin('add_parachain', { paraIds: [2001] })
  const message = await post(twin, para, { to: echo })
  expect((await net.settled(message)).waitingFor.description).toContain(
    'twin does not list KUSAMA-2000',
  )
  await twin.admin('add_parachain', { paraIds: [2000] })
  const status = await net.settled(message)
  expect(names(status)).toEqual(['SOURCE', 'SOURCE_FINALIZED', 'DESTINATION'])
  expect((await net.status(status.response)).outcome).toBe('delivered')

  const late = await post(twin, para, { to: bob, timeout: 60 })
  await devnet.increaseTime(60)
  await claimIsmpTimeout(twin.client, { message: late })
  expect(names(await net.status(late)).slice(2)).toEqual(['PENDING_TIMEOUT', 'TIMED_OUT'])
  await expect(
    solo.admin('add_state_machines', { stateMachines: ['SUBSTRATE-none'] }),
  ).rejects.toThrow('UnknownConsensusClient')
})

test('a challenge period that the admin sets holds a message until it is over', async () => {
  const { devnet, para } = net
  const { consensusStateId } = await para.call('ismp_queryStateMachine', hubId)
  await para.admin('update_consensus_state', {
    consensusStateId,
    challengePeriods: [{ stateMachine: hubId, challengePeriod: 600 }],
  })
  const message = await post(net.twin, para)
  expect((await net.settled(message)).waitingFor).toMatchObject({
    reason: 'challengePeriod',
    chainId: para.id,
  })
  await devnet.increaseTime(601)
  expect((await net.settled(message)).outcome).toBe('delivered')
})

test.each([
  ['para', 'host'],
  ['solo', 'host'],
  ['solo', 'hub'],
])(
  'a client that has expired holds messages until it is created again: %s, on the %s',
  async (key, on) => {
    const { devnet, twin, [key]: side } = net
    const link = { chainId: side.id, on }
    await devnet.ismp.setPeriods({ ...link, unbondingPeriod: 86_400 })
    await devnet.increaseTime(86_400)
    const message = await (on === 'hub' ? post(side, twin) : post(twin, side))
    expect((await net.settled(message)).waitingFor).toMatchObject({
      reason: 'clientExpired',
      ...link,
    })
    await devnet.ismp.restoreConsensus(link)
    expect((await net.settled(message)).outcome).toBe('delivered')
    await expect(devnet.ismp.lie(link)).rejects.toThrow('an EVM chain')
  },
)

test('the hub, and no one else, changes the rate and has fees paid out', async () => {
  const { devnet, para, twin } = net
  const order = (call, args) =>
    devnet.ismp.callAsAdmin({ chainId: 'hub', call, args: { dest: 'KUSAMA-2000', ...args } })
  const sent = await post(para, twin, { to: zeroAddress, fee: 40n })
  await fundIsmpMessage(para.client, { message: sent, amount: 2n })
  await order('pay_out_fees', { from: 'relayerFees', beneficiary: bob, amount: 42n })
  await order('pay_out_fees', { from: 'protocolFees', beneficiary: bob, amount: 32n * 10n ** 12n })
  await order('set_per_byte_fee', { perByteFee: 3n })
  const forged = await post(twin, para, {
    to: toModuleId('protocolFees'),
    body: `0x01${'00'.repeat(32)}`,
  })

  expect((await net.settled(forged)).waitingFor.description).toContain('Only the hub')
  expect(await balanceOf(para, bob)).toBe(32n * 10n ** 12n + 42n)
  expect(
    (await quotePost(para.client, { targetChain: twin.chain, to: bob, body: '0x' })).inSourceCoin
      .total,
  ).toBe(96n)
  await expect(
    submitCall(twin.client, { call: 'fund_message', args: { commitment: sent.id, amount: 1n } }),
  ).rejects.toThrow('UnknownMessage')
})

test("a refusal is worded by the chain, and keeps viem's name and code", async () => {
  const { hub, para } = net
  for (const [attempt, code, reason] of [
    [
      () => callModule(para.client, { module: 'probe', call: 'forgetToAwait' }),
      -32003,
      /^ModuleFailed: The module must await/,
    ],
    [() => post(para, net.twin, { fee: 10n ** 30n }), -32003, /^InsufficientBalance/],
    [() => para.admin('add_parachain', { paraIds: [4009] }), -32003, /listed already\.$/],
    [() => hub('ismp_queryStateProof', 9999n, []), -32000, /^There is no block 9999/],
    [() => hub('ismp_queryMessage', '0x01'), -32602, /^Invalid parameter "commitment"/],
    [() => hub('ismp_queryEvents', 0n, 99_999n), -32005, /^Ask for at most/],
    [() => hub('ismp_queryFees'), -32601, /^The method ismp_queryFees/],
  ]) {
    const text = expect.stringMatching(reason)
    await expect(attempt()).rejects.toMatchObject({ code, shortMessage: text, message: text })
  }
})

test("a block is found by its hash, or by its call's", async () => {
  const { para } = net
  const { transactionHash } = await post(para, net.twin)
  const { blockNumber } = await submitCall(para.client, {
    call: 'transfer',
    args: { to: bob, amount: 1n },
  })
  const { parentHash } = (await para.call('ismp_queryBlock', blockNumber)).header
  const height = await para.call('ismp_queryHeightOf', transactionHash)
  expect((await para.call('ismp_queryBlock', height)).header.callHash).toBe(transactionHash)
  expect(await para.call('ismp_queryHeightOf', parentHash)).toBe(blockNumber - 1n)
  expect(await para.call('ismp_queryHeightOf', flip(parentHash))).toBeUndefined()
})
