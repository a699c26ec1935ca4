// A message between two chains with modules ends once, however their lists change.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import {
  callModule,
  claimIsmpTimeout,
  dispatchGet,
  getGatewayBalance,
  listMessages,
  teleport,
  toModuleId,
} from '../../sdk/index.ts'
import { names } from '../ismp/fixture.ts'
import { fuzzing } from '../support/fuzz.ts'
import { hubId, submitProof } from './byHand.ts'
import { shareNetwork } from './fixture.ts'

const bob = '0x000000000000000000000000000000000000b0b0'
const probe = toModuleId('probe')
const idOf = (side) => side.chain.stateMachine
const lists = async (side, id) => !!(await side.call('ismp_queryStateMachine', id))

async function setListed(side, id, isListed) {
  if ((await lists(side, id)) === isListed) return
  const verb = isListed ? 'add' : 'remove'
  await (idOf(side).startsWith('KUSAMA')
    ? side.admin(`${verb}_parachain`, { paraIds: [Number(id.slice(7))] })
    : side.admin(`${verb}_state_machines`, { stateMachines: [id] }))
}

async function link(a, b, isListed) {
  await setListed(a, idOf(b), isListed)
  await setListed(b, idOf(a), isListed)
}

const send = (side, call, args) =>
  callModule(side.client, { module: 'probe', call, args }).then(({ messages }) => messages[0])
const post = (from, to, fields) =>
  send(from, 'post', { dest: idOf(to), to: probe, body: '0x01', ...fields })
const respond = (side, { request }, timeout) =>
  send(side, 'respond', { request, response: '0x02', timeout })
const refuse = (side, args) => callModule(side.client, { module: 'probe', call: 'refuse', args })

describe('two parachains', () => {
  const modules = ['probe', 'tokenGateway']
  const net = shareNetwork({
    moduleChains: {
      para: { type: 'parachain', id: 2000, modules },
      twin: { type: 'parachain', id: 2001, modules },
    },
  })

  test('a teleport that went straight across is not refunded on the word of the hub', async () => {
    const { devnet, para, twin } = net
    await link(para, twin, true)
    const terms = { targetChain: twin.chain, asset: 'PARA', amount: 1000n, to: bob, timeout: 60 }
    const message = await teleport(para.client, terms)
    await devnet.settle()
    await link(para, twin, false)
    await devnet.increaseTime(60)
    const coins = () => para.client.getBalance(para.client.account)
    const before = await coins()

    await expect(submitProof(devnet, para.chain, hubId, message)).rejects.toThrow(
      /^WrongProofSource: .* may have gone straight to KUSAMA-2001/,
    )
    expect(await coins()).toBe(before)
    expect(await getGatewayBalance(twin.client, { asset: 'PARA', address: bob })).toBe(1000n)
    expect((await net.status(message)).outcome).toBe('delivered')
  })

  test('the hub vouches for no timeout of a delivered POST, nor of one whose fields are cut anew', async () => {
    const { devnet, hub, para, twin } = net
    await link(para, twin, true)
    const message = await post(para, twin, { body: '0x0102', timeout: 60 })
    await devnet.settle()
    await devnet.increaseTime(60)
    const { consensusState, consensusStateId } = await hub('ismp_queryStateMachine', idOf(twin))
    const late = { minTimestamp: await devnet.now() }
    const finality = await hub('consensus_proveFinality', consensusState, late, idOf(twin))
    await hub('ismp_handleUnsigned', [{ type: 'consensus', consensusStateId, proof: finality }])
    const { height } = (await hub('ismp_queryStateMachine', idOf(twin))).latest
    const key = `0x${Buffer.from('RequestReceipts').toString('hex')}${message.id.slice(2)}`
    const { proof: nodes } = await twin.call('ismp_queryStateProof', height, [key])
    const proof = { stateMachine: idOf(twin), height, nodes }

    for (const cut of [{}, { to: `${probe}01`, body: '0x02' }]) {
      const packets = [{ kind: 'postRequest', request: { ...message.request, ...cut } }]
      await expect(
        hub('ismp_handleUnsigned', [{ type: 'timeout', packets, proof }]),
      ).rejects.toThrow('the chain has received')
    }
  })

  test('a POST that the hub never had times out through it, and keeps its steps', async () => {
    const { devnet, para, twin } = net
    await link(para, twin, true)
    await refuse(twin, true)
    const [direct, rerouted] = [
      await post(para, twin, { timeout: 60 }),
      await post(para, twin, { timeout: 60 }),
    ]
    await devnet.increaseTime(60)
    await claimIsmpTimeout(para.client, { message: direct })
    await link(para, twin, false)
    await claimIsmpTimeout(para.client, { message: rerouted })

    for (const isListed of [false, true]) {
      await link(para, twin, isListed)
      expect(names(await net.status(direct)).slice(3)).toEqual(['TIMED_OUT'])
      expect(names(await net.status(rerouted)).slice(3)).toEqual([
        'DESTINATION_FINALIZED_TIMEOUT',
        'HYPERBRIDGE_TIMED_OUT',
        'HYPERBRIDGE_FINALIZED_TIMEOUT',
        'TIMED_OUT',
      ])
    }
  })

  test('the hub carries a response whose request, or whose forerunner, ended without it', async () => {
    const { devnet, para, twin } = net
    await link(para, twin, true)
    const request = await post(para, twin)
    await devnet.settle()
    await link(para, twin, false)
    await refuse(para, true)
    const first = await respond(twin, request, 60n)
    expect(names(await net.settled(first))).toContain('HYPERBRIDGE_DELIVERED')

    await link(para, twin, true)
    await devnet.increaseTime(60)
    await claimIsmpTimeout(twin.client, { message: first })
    await link(para, twin, false)
    await refuse(para, false)
    expect((await net.settled(await respond(twin, request, 0n))).outcome).toBe('delivered')
  })
})

describe.each([
  [1, { type: 'parachain', id: 2001 }],
  [2, { type: 'parachain', id: 2001 }],
  [1, { type: 'solochain', id: 'solo', handle: 'signed' }],
])('version %i, between two chains like %o', (version, other) => {
  const first =
    other.type === 'solochain' ? { type: 'solochain', id: 'lone' } : { type: 'parachain', id: 2000 }
  const net = shareNetwork({
    ismp: { version, relayTimeouts: true },
    moduleChains: { a: { ...first, modules: ['probe'] }, b: { ...other, modules: ['probe'] } },
  })
  const action = fc.record({
    type: fc.constantFrom(
      ...['post', 'post', 'post', 'get', 'respond', 'respond', 'refuse', 'skip'],
      ...['link', 'link', 'list', 'listHub', 'relay', 'relay', 'relay', 'deliver', 'timeOut'],
    ),
    isForward: fc.boolean(),
    isOn: fc.boolean(),
    timeout: fc.constantFrom(0n, 500n, 500n),
    rounds: fc.integer({ min: 1, max: 4 }),
  })
  const sent = async () => (await listMessages(net.devnet.clients, { limit: 100 })).messages
  const ignoreRefusal = (error) => expect(error.code).toBeOneOf([-32003, -32000])

  /** Anyone may try any proof at any time, so each is tried on every message. */
  async function tryProofs(here, there, isDelivery) {
    for (const message of await sent()) {
      if (message.sourceChainId !== (isDelivery ? there : here).id) continue
      if (isDelivery && message.kind === 'getRequest') continue
      for (const witness of [hubId, idOf(there)])
        await submitProof(
          net.devnet,
          here.chain,
          witness,
          message,
          isDelivery ? message : undefined,
        ).catch(ignoreRefusal)
    }
  }

  async function perform({ type, isForward, isOn, timeout, rounds }) {
    const [here, there] = isForward ? [net.a, net.b] : [net.b, net.a]
    if (type === 'post') await post(here, there, { timeout })
    if (type === 'get')
      await dispatchGet(here.client, { targetChain: there.chain, keys: ['0x01'], timeout })
    if (type === 'respond' && version === 1)
      for (const message of await sent())
        if (message.kind === 'postRequest')
          await respond(here, message, timeout).catch(ignoreRefusal)
    if (type === 'refuse') await refuse(here, isOn)
    if (type === 'skip') await net.devnet.increaseTime(600)
    if (type === 'link') await link(here, there, isOn)
    if (type === 'list') await setListed(here, idOf(there), isOn)
    if (type === 'listHub') await setListed(here, hubId, isOn)
    if (type === 'deliver' || type === 'timeOut') await tryProofs(here, there, type === 'deliver')
    for (let round = 0; type === 'relay' && round < rounds; round++)
      await net.devnet.relayers.step()
  }

  /** What the two chains' events say became of each message. */
  async function endings() {
    const byId = new Map()
    for (const { call } of [net.a, net.b])
      for (const { event } of await call('ismp_queryEventsWithMetadata', 0n, 9999n))
        if (event.type.endsWith('Handled'))
          byId.set(event.commitment, [...(byId.get(event.commitment) ?? []), event.type])
    return byId
  }

  test(
    'under any change of lists, each message ends once or says what it needs',
    async () => {
      const { devnet, a, b } = net
      const seen = new Set()
      await devnet.relayers.pause()
      const scripts = fc.array(fc.noBias(action), { minLength: 30, maxLength: 30 })
      const property = fc.asyncProperty(fc.boolean(), scripts, async (isLinked, actions) => {
        const snapshot = await devnet.snapshot()
        await link(a, b, isLinked)
        for (const next of actions) await perform(next)
        for (const side of [a, b]) await refuse(side, false)
        await devnet.relayers.resume()
        await devnet.settle()
        for (const message of await sent()) {
          const { outcome, waitingFor } = await net.status(message)
          if (outcome === 'pending')
            expect(waitingFor.description).toContain('Its admin must add it')
        }

        for (const side of [a, b]) await setListed(side, hubId, true)
        await link(a, b, false)
        await devnet.settle()
        await devnet.relayers.pause()
        await devnet.increaseTime(600)
        await tryProofs(a, b, false)
        await tryProofs(b, a, false)
        const ended = await endings()
        for (const message of await sent()) {
          const { outcome } = await net.status(message)
          const [ending, ...more] = ended.get(message.id) ?? []
          expect([outcome, more]).toEqual([
            ending?.includes('Timeout') ? 'timedOut' : 'delivered',
            [],
          ])
          const route = (await net.hub('ismp_queryMessage', message.id)) ? 'hub' : 'no hub'
          seen.add(`${outcome}, ${route}`).add(message.kind)
        }
        expect(await net.stalls()).toEqual([])
        await devnet.revert(snapshot)
      })
      await fc.assert(property, { ...fuzzing(3), endOnFailure: true })
      expect([...seen]).toEqual(
        expect.arrayContaining([
          'delivered, hub',
          'delivered, no hub',
          'timedOut, no hub',
          'getRequest',
        ]),
      )
    },
    120_000 * fuzzing(1).numRuns,
  )
})
