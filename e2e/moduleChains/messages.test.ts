import { stringToHex } from 'viem'
import { describe, expect, test } from 'vitest'
import {
  callModule,
  claimIsmpTimeout,
  decodeSlotValue,
  deliverIsmpMessage,
  dispatchGet,
  dispatchPost,
  fundIsmpMessage,
  getMessage,
  getMessages,
  listMessages,
  moduleStorageKey,
  queryModule,
  quotePost,
  storageSlotKey,
  toModuleId,
  waitForMessage,
} from '../../sdk/index.ts'
import { deliveredSteps, names, wireId } from '../ismp/fixture.ts'
import { modules, shareNetwork } from './fixture.ts'

const net = shareNetwork({
  moduleChains: {
    para: { type: 'parachain', id: 2000, modules },
    solo: { type: 'solochain', id: 'solo', modules, handle: 'signed' },
  },
})
const [echo, probe] = modules.map(toModuleId)
const dest = 'EVM-31401'

const tell = async ({ client }, call, args) =>
  (await callModule(client, { module: 'probe', call, args })).messages[0]
const postTo = (side, fields) =>
  dispatchPost(net.alpha.client, { targetChain: side.chain, to: probe, body: '0x01', ...fields })
const coinOf = ({ client }) => client.getBalance(client.account)

describe.each(['para', 'solo'])('%s', (key) => {
  test('takes a POST from a contract, which gets the response, and then all is idle', async () => {
    const { alpha, devnet, [key]: side } = net
    const message = await alpha.post(side, { to: echo, body: '0xabcd' })
    const status = await waitForMessage(devnet.clients, { message })
    expect(names(status)).toEqual(deliveredSteps)
    expect(status.steps.at(-1).chain).toBe(side.id)
    expect(await queryModule(side.client, { module: 'echo', query: 'received' })).toEqual({
      count: 1n,
      lastBody: '0xabcd',
    })

    expect(status.response).toMatchObject({ sourceChainId: side.id, response: '0xabcd' })
    expect(names(await net.settled(status.response))).toEqual(deliveredSteps)
    expect(await alpha.callbacks(status.response)).toHaveLength(1)

    const heads = async () =>
      [await net.hub('ismp_queryChain'), await side.call('ismp_queryChain')].map(({ head }) => head)
    const before = await heads()
    expect(await devnet.relayers.step()).toBe(false)
    expect(await heads()).toEqual(before)
    expect(await net.stalls()).toEqual([])
  })

  test('a module sends a POST and hears the response', async () => {
    const { alpha, [key]: side } = net
    const message = await tell(side, 'post', { dest, to: alpha.probe.address, body: '0x01' })
    expect(names(await net.settled(message))).toEqual(deliveredSteps)
    const response = await alpha.respond(message, { response: '0x0202' })
    expect((await net.settled(response)).outcome).toBe('delivered')
    expect([await side.read('log'), await side.read('answer')]).toEqual(['0x02', '0x0202'])
  })

  test('a GET of an empty key is refused by the SDK, and explained if a contract sends it', async () => {
    const { alpha, [key]: side } = net
    const get = { targetChain: side.chain, keys: ['0x'] }
    await expect(dispatchGet(alpha.client, get)).rejects.toThrow('no empty key')
    const message = await alpha.get(alpha, { dest: wireId(side.chain), keys: ['0x'], height: 0n })
    expect((await net.settled(message)).waitingFor.description).toContain('no empty key')
  })

  test('GETs go both ways, and read a past height', async () => {
    const { alpha, [key]: side } = net
    await alpha.setMood('answers')
    const keys = [storageSlotKey({ address: alpha.probe.address, slot: 0 })]
    const height = await alpha.client.getBlockNumber({ cacheTime: 0 })
    const get = await tell(side, 'get', { dest, keys, height })
    expect(names(await net.settled(get))).toEqual(deliveredSteps)
    const word = await alpha.client.getStorageAt({ ...alpha.probe, slot: '0x0' })
    expect(BigInt(decodeSlotValue(await side.read('answer')))).toBe(BigInt(word))

    await tell(side, 'set', { key: '0x07', value: '0xaa' })
    const past = await side.client.getBlockNumber()
    await tell(side, 'set', { key: '0x07', value: '0xbb' })
    const read = {
      targetChain: side.chain,
      keys: [moduleStorageKey({ module: 'probe', key: '0x07' })],
    }
    for (const [height, value] of [
      [undefined, '0xbb'],
      [past, '0xaa'],
    ]) {
      const status = await net.settled(await dispatchGet(alpha.client, { ...read, height }))
      expect(status).toMatchObject({ outcome: 'delivered', values: [{ value }] })
    }
  })

  test('a callback that throws is rolled back, explained, and delivered once it passes', async () => {
    const side = net[key]
    await tell(side, 'refuse', true)
    const message = await postTo(side)
    expect((await net.settled(message)).waitingFor).toMatchObject({
      reason: 'callbackReverts',
      revert: { description: 'not now' },
    })
    expect(await side.read('log')).toBeUndefined()
    await tell(side, 'refuse', false)
    expect((await net.settled(message)).outcome).toBe('delivered')
    expect(await side.read('log')).toBe('0x01')
  })

  test('a POST that it refuses times out on the EVM chain', async () => {
    const { alpha, devnet, [key]: side } = net
    const message = await alpha.post(side, { to: echo, body: stringToHex('fail'), timeout: 100n })
    await devnet.settle()
    await devnet.increaseTime(100)
    await claimIsmpTimeout(alpha.client, { message })
    expect(names(await net.status(message)).slice(-4)).toEqual([
      'DESTINATION_FINALIZED_TIMEOUT',
      'HYPERBRIDGE_TIMED_OUT',
      'HYPERBRIDGE_FINALIZED_TIMEOUT',
      'TIMED_OUT',
    ])
  })

  test('its own POST and GET time out, and the fee comes back with its funding', async () => {
    const { alpha, devnet, [key]: side } = net
    await alpha.setMood('reverts')
    const terms = { dest, timeout: 100n, fee: 5n * 10n ** 18n }
    const post = await tell(side, 'post', { ...terms, to: alpha.probe.address, body: '0x' })
    const get = await tell(side, 'get', { ...terms, keys: [alpha.probe.address], height: 999n })
    await fundIsmpMessage(side.client, { message: post, amount: 10n ** 18n })
    await devnet.settle()
    await expect(claimIsmpTimeout(side.client, { message: post })).rejects.toThrow('has not passed')
    await devnet.increaseTime(100)
    expect((await net.settled(post)).waitingFor.reason).toBe('timeoutClaim')

    const before = await coinOf(side)
    for (const message of [post, get]) {
      const { transactionHash } = await claimIsmpTimeout(side.client, { message })
      expect((await net.status(message)).steps.at(-1)).toMatchObject({
        status: 'TIMED_OUT',
        transactionHash,
      })
    }
    // On the solochain the claimant also pays for each signed call.
    expect(Number((await coinOf(side)) - before) / 1e18).toBeCloseTo(11, 4)
    expect(await side.read('log')).toBe('0x0303')
    await expect(claimIsmpTimeout(side.client, { message: post })).rejects.toThrow(
      'already timed out',
    )
  })

  test('an account dispatches at the quoted price, and the message can be found again', async () => {
    const { alpha, devnet, [key]: side } = net
    const post = {
      targetChain: alpha.chain,
      to: alpha.probe.address,
      body: `0x${'11'.repeat(40)}`,
      fee: 9n,
    }
    const before = await coinOf(side)
    const message = await dispatchPost(side.client, post)
    expect(before - (await coinOf(side))).toBe(40n * 10n ** 12n + 9n)
    expect((await quotePost(side.client, post)).inSourceCoin.total).toBe(40n * 10n ** 12n + 9n)

    expect(await getMessage(devnet.clients, message)).toEqual(message)
    expect(await getMessages(devnet.clients, { hash: message.transactionHash })).toEqual([message])
    const { address } = side.client.account
    expect((await listMessages(devnet.clients, { account: address })).messages).toMatchObject([
      { ...message, sentBy: address },
    ])
    expect((await net.settled(message)).outcome).toBe('delivered')
  })

  test('a message is delivered by hand while the relayers are paused', async () => {
    const { alpha, devnet, [key]: side } = net
    await devnet.relayers.pause()
    const message = await postTo(side)
    await alpha.client.mine({ blocks: 2 })
    await deliverIsmpMessage(side.client, { message })
    expect(names(await net.status(message))).toEqual(deliveredSteps)
  })
})

test('the two exchange a POST and its response through the hub', async () => {
  const message = await tell(net.para, 'post', { dest: 'SUBSTRATE-solo', to: echo, body: '0x05' })
  expect(names(await net.settled(message))).toEqual(deliveredSteps)
  expect(await net.para.read('answer')).toBe('0x05')
})

test('a revert drops a message, and its waiter is told', async () => {
  const { devnet, para } = net
  const snapshot = await devnet.snapshot()
  const message = await tell(para, 'post', { dest, to: probe, body: '0x' })
  await devnet.revert(snapshot)
  await expect(waitForMessage(devnet.clients, { message })).rejects.toMatchObject({
    name: 'MessageDroppedError',
  })
})

test('what a module does at once all takes effect, and a dispatch that it catches costs nothing', async () => {
  const { para } = net
  const args = ['0x01', '0x02', '0x03']
  await tell(para, 'setTogether', args)
  const values = await queryModule(para.client, { module: 'probe', query: 'values', args })
  expect(values).toEqual(['0x01', '0x01', '0x01'])

  const before = await coinOf(para)
  const { messages } = await callModule(para.client, {
    module: 'probe',
    call: 'postTogether',
    args: [1n, 10n ** 30n, 2n].map((fee) => ({ dest, to: probe, body: '0x', fee })),
  })
  expect(messages.map(({ request }) => request.nonce)).toEqual([0n, 1n])
  expect(before - (await coinOf(para))).toBe(2n * 32n * 10n ** 12n + 3n)
})

test('a wallet whose transport leads to another chain sends nothing', async () => {
  const client = { ...net.solo.client, chain: net.para.chain }
  await expect(tell({ client }, 'refuse', true)).rejects.toThrow('signed for another chain')
})

test('an import brings back storage and a message in flight, and a reset clears both', async () => {
  const { devnet, para, solo } = net
  await devnet.relayers.pause()
  await tell(para, 'set', { key: '0x00', value: '0x09' })
  const message = await tell(para, 'post', { dest: 'SUBSTRATE-solo', to: probe, body: '0x' })
  const file = await devnet.export()
  await devnet.reset()
  expect([await para.read('answer'), (await net.status(message)).outcome]).toEqual([
    undefined,
    'unknown',
  ])

  await devnet.import(file)
  await devnet.relayers.resume()
  await devnet.settle()
  expect([await para.read('answer'), await solo.read('log')]).toEqual(['0x09', '0x01'])
})

test("a module's arguments keep their types", async () => {
  const args = { text: '123', number: 5, big: [0n, -(2n ** 200n)], nothing: null }
  expect(await queryModule(net.para.client, { module: 'probe', query: 'same', args })).toEqual(args)
})

test.each([
  ['post', { dest: 'KUSAMA-2000', to: '0x', body: '0x' }, 'cannot send to itself'],
  ['post', { dest, to: '0x01', body: '0x' }, 'not 20 bytes long'],
  ['post', { dest: 'nowhere', to: '0x', body: '0x' }, 'post.dest'],
  ['post', { dest, to: probe, body: 'text' }, 'post.body'],
  ['post', { dest, to: probe, body: '0x', fee: -1n }, 'post.fee'],
  ['post', { dest, to: probe, body: '0x', fee: 10n ** 30n }, 'InsufficientBalance'],
  ['get', { dest, keys: [], height: 1n }, 'get.keys'],
  ['set', { key: '0x01', value: 5 }, '"value"'],
  ['forgetToAwait', {}, 'must await'],
  ['toString', {}, 'there is no call "toString"'],
])('the call %s refuses %o, and makes no block', async (call, args, error) => {
  const height = await net.para.client.getBlockNumber()
  await expect(tell(net.para, call, args)).rejects.toThrow(error)
  expect(await net.para.client.getBlockNumber({ cacheTime: 0 })).toBe(height)
})
