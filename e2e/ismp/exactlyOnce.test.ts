import fc from 'fast-check'
import { parseEther } from 'viem'
import { expect, test } from 'vitest'
import { getMessageStatus, listMessages } from '../../sdk/index.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { faultyStore, openOn } from '../support/devnet.ts'
import { deployProbe, shareNetwork, sideOf } from './fixture.ts'

const net = shareNetwork({ ismp: { relayTimeouts: true } })
const protocolFee = 32n * 3n * 10n ** 15n

const side = fc.constantFrom('alpha', 'beta')
const terms = fc.record({
  timeout: fc.constantFrom(0n, 500n, 500n, 5000n),
  fee: fc.constantFrom(0n, parseEther('1')),
})
const action = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({ type: fc.constantFrom('post', 'post', 'get', 'respond'), side, terms }),
  },
  {
    weight: 5,
    arbitrary: fc.record({ type: fc.constant('relay'), rounds: fc.integer({ min: 1, max: 4 }) }),
  },
  {
    weight: 2,
    arbitrary: fc.record({
      type: fc.constant('mood'),
      side,
      mood: fc.constantFrom('fine', 'reverts'),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ type: fc.constant('skip'), seconds: fc.constantFrom(200, 600) }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ type: fc.constant('reorg'), side, depth: fc.constantFrom(1, 2) }),
  },
)

async function sentMessages() {
  const { messages } = await listMessages(net.devnet.clients, { limit: 100 })
  return messages
}

async function perform({ type, side: name, terms, rounds, mood, seconds, depth }) {
  const [here, there] = name === 'alpha' ? [net.alpha, net.beta] : [net.beta, net.alpha]
  if (type === 'post' || type === 'get') await here[type](there, terms)
  if (type === 'mood') await here.setMood(mood)
  if (type === 'skip') await net.devnet.increaseTime(seconds)
  for (let round = 0; type === 'relay' && round < rounds; round++) await net.devnet.relayers.step()
  if (type === 'reorg') {
    const [head, final] = await Promise.all(
      ['latest', 'finalized'].map((blockTag) => here.client.getBlock({ blockTag })),
    )
    const blocks = Math.min(depth, Number(head.number - final.number))
    if (blocks === 0) return 0
    await here.client.request({ method: 'anvil_rollback', params: [blocks] })
    await here.client.mine({ blocks })
    return 1
  }
  if (type === 'respond')
    for (const message of await sentMessages()) {
      const isOpen =
        message.kind === 'postRequest' &&
        (await here.callbacks(message)).includes('onAccept') &&
        !(await here.readHost('responded', message.id))
      if (isOpen) await here.respond(message, terms)
    }
  return 0
}

test('under delays, reverts, time skips and reorgs, each message ends once and no fee is lost', async () => {
  const { devnet, alpha, beta } = net
  const sides = [alpha, beta]
  const seen = new Set()
  await devnet.relayers.pause()
  // The probes must be final, or a reorg would take them too.
  for (const { client } of sides) await client.mine({ blocks: 2 })

  const property = fc.asyncProperty(
    fc.array(action, { minLength: 24, maxLength: 24 }),
    async (actions) => {
      const snapshot = await devnet.snapshot()
      for (const next of actions) if (await perform(next)) seen.add('reorg')
      for (const { setMood } of sides) await setMood('fine')
      await devnet.relayers.resume()
      // A GET may name a block that a reorg took back.
      for (const { client } of sides) await client.mine({ blocks: 2 })
      await devnet.settle()
      await devnet.relayers.pause()

      const kept = new Map(sides.map(({ id }) => [id, 0n]))
      for (const message of await sentMessages()) {
        const { outcome } = await net.status(message)
        const callbacks = (
          await Promise.all(sides.map(({ callbacks }) => callbacks(message)))
        ).flat()
        expect(callbacks).toHaveLength(1)
        expect(outcome).toBe(callbacks[0].endsWith('Timeout') ? 'timedOut' : 'delivered')
        seen.add(callbacks[0])
        const unrefunded =
          (message.kind === 'getRequest' ? 0n : protocolFee) +
          (outcome === 'delivered' ? message.fee : 0n)
        kept.set(message.sourceChainId, kept.get(message.sourceChainId) + unrefunded)
      }
      for (const { id, balanceOf, host, probe } of sides)
        expect([await balanceOf(host.address), await balanceOf(probe.address)]).toEqual([
          kept.get(id),
          parseEther('1000') - kept.get(id),
        ])
      expect(await net.stalls()).toEqual([])
      await devnet.revert(snapshot)
    },
  )
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 3),
    endOnFailure: true,
  })
  expect([...seen]).toEqual(
    expect.arrayContaining([
      'reorg',
      'onAccept',
      'onPostResponse',
      'onGetResponse',
      'onPostRequestTimeout',
    ]),
  )
})

test('a reload after every write neither loses nor repeats a message, and an idle network writes nothing', async () => {
  const database = createMemoryStore()
  const options = { chains: { alpha: {}, beta: {} } }
  const first = await openOn(database, options)
  const probes = [
    await deployProbe(first, first.chains.alpha),
    await deployProbe(first, first.chains.beta),
  ]
  await first.relayers.pause()
  const message = await probes[0].post(probes[1])
  await first.close()

  let lives = 0
  for (let writes = 1; writes > 0; lives++) {
    writes = 0
    const devnet = await openOn(
      faultyStore(database, () => ++writes > 1),
      options,
    )
    // Once the store has failed, the devnet refuses calls.
    for (let round = 0; round < 3; round++) await devnet.relayers.step().catch(() => {})
    await devnet.close().catch(() => {})
    expect(lives).toBeLessThan(40)
  }

  const devnet = await openOn(database, options)
  expect(lives).toBeGreaterThan(8)
  expect((await getMessageStatus(devnet.clients, { id: message.id })).outcome).toBe('delivered')
  expect(
    await sideOf(devnet, devnet.chains.beta, probes[1].probe.address).callbacks(message),
  ).toEqual(['onAccept'])
  await devnet.close()
})
