import { QueryClient } from '@tanstack/query-core'
import { createPublicClient, createWalletClient, http, parseAbi } from 'viem'
import { afterAll, afterEach, expect, onTestFinished, test } from 'vitest'
import { walletOf } from '../../e2e/support/devnet.ts'
import { json } from '../../e2e/support/hostedNode/faults.ts'
import { faults, startHostedNode } from '../../e2e/support/hostedNode.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import * as sdk from '../index.ts'
import { getMessageStatusQueryOptions } from '../query/index.ts'

const devnet = await createDevnet({ chains: { alpha: {}, beta: {} } })
afterAll(() => devnet.close())
afterEach(() => devnet.relayers.resume())
const { alpha, beta, yar } = devnet.chains
const [alice] = devnet.accounts
const hub = devnet.clients.find(({ chain }) => !chain)
// An ISMP receiver that takes anything.
const to = `0x${'11'.repeat(20)}`
await devnet.provider(beta.id).request({ method: 'anvil_setCode', params: [to, '0x00'] })

const sends = {
  yar: (wallet, clients) => sdk.sendYarTx(wallet, { targetChain: beta, target: to, clients }),
  ismp: (wallet, clients) =>
    sdk.dispatchPost(wallet, { targetChain: beta, to, body: '0x', clients }),
}
const delivered = {}
for (const [protocol, send] of Object.entries(sends))
  delivered[protocol] = await send(walletOf(devnet, alpha))
await devnet.settle()

/** The network as a dApp sees it that has only hosted nodes. */
async function hosted(habits, { maxLag = 20_000, retryCount = 0 } = {}) {
  const nodes = {}
  const clients = [hub]
  for (const [key, own] of Object.entries({ alpha, beta, yar })) {
    nodes[key] = await startHostedNode(devnet.provider(own.id), habits)
    onTestFinished(nodes[key].stop)
    const crossyard = { ...own.custom.crossyard, clients: () => clients, maxLag }
    const transport = http(nodes[key].url, { retryCount, retryDelay: 20 })
    const chain = { ...own, custom: { crossyard } }
    clients.push(createPublicClient({ chain, transport, pollingInterval: 20 }))
  }
  const transport = http(nodes.alpha.url, { retryCount, retryDelay: 20 })
  const { chain } = clients[1]
  const wallet = createWalletClient({ account: alice, chain, transport, pollingInterval: 20 })
  return { ...nodes, clients, wallet }
}

const answers =
  (result) =>
  (response, { id }) =>
    json(response, { id, result })

/** Answers the next `times` requests of a method in the node's place. */
function hiccup(node, method, fault, times = 2) {
  let left = times
  node.choose = (request) => (request.method === method && left-- > 0 ? fault : undefined)
}

test.each(Object.keys(sends))('a null receipt hides no %s message', async (protocol) => {
  const message = delivered[protocol]
  const { alpha: node, clients } = await hosted()
  for (const read of [
    async () => (await sdk.waitForMessage(clients, { message })).message,
    async () => (await sdk.getMessages(clients, { hash: message.transactionHash }))[0],
    async () => (await sdk.listMessages(clients)).messages.find(({ id }) => id === message.id),
  ]) {
    hiccup(node, 'eth_getTransactionReceipt', answers(null))
    expect(await read()).toMatchObject(message)
  }
  hiccup(node, 'eth_getTransactionReceipt', answers(null))
  expect((await sdk.getMessageStatus(clients, { message })).outcome).toBe('delivered')
})

test('logs that a backend lacks lose no message, no page and no step', async () => {
  const net = await hosted()
  const { id } = delivered.yar
  hiccup(net.alpha, 'eth_getLogs', answers([]))
  expect(await sdk.getMessage(net.clients, { id })).toEqual(delivered.yar)

  const { cursor } = await sdk.listMessages(net.clients, { limit: 1 })
  hiccup(net.alpha, 'eth_getLogs', answers([]))
  expect((await sdk.listMessages(net.clients, { cursor })).messages).toMatchObject([{ id }])

  hiccup(net.yar, 'eth_getLogs', answers([]))
  const { steps } = await sdk.getMessageStatus(net.clients, { message: delivered.yar })
  expect(steps).toHaveLength(5)

  hiccup(net.alpha, 'eth_blockNumber', answers('0x0'))
  const post = { message: delivered.ismp }
  expect(await sdk.getMessageStatus(net.clients, post)).toEqual(
    await sdk.getMessageStatus(devnet.clients, post),
  )
})

test('a backend that lacks a new contract does not refuse a call to it', async () => {
  const net = await hosted()
  hiccup(net.beta, 'eth_getCode', answers('0x'))
  const call = { targetChain: beta, address: to, abi: parseAbi(['function ping()']) }
  const { yarTx } = await sdk.writeYarContract(net.wallet, { ...call, functionName: 'ping' })
  expect(yarTx.target).toBe(to)
  await devnet.settle()
})

test('a node that never shows the logs is named', async () => {
  const net = await hosted({}, { maxLag: 100 })
  hiccup(net.yar, 'eth_getLogs', answers([]), Infinity)
  await expect(sdk.getMessageStatus(net.clients, { message: delivered.yar })).rejects.toMatchObject(
    {
      name: 'NodeBehindError',
    },
  )
})

test('a message that is really gone is named dropped', async () => {
  await devnet.relayers.pause()
  const snapshot = await devnet.snapshot()
  const message = await sends.yar(walletOf(devnet, alpha))
  await devnet.revert(snapshot)
  const { clients } = await hosted({}, { maxLag: 100 })
  await expect(sdk.waitForMessage(clients, { message })).rejects.toMatchObject({
    name: 'MessageDroppedError',
  })
})

test('neither a watcher nor a query steps back with a lagging backend', async () => {
  const net = await hosted()
  const message = delivered.yar
  const queryClient = new QueryClient()
  onTestFinished(() => queryClient.clear())
  const query = () => queryClient.fetchQuery(getMessageStatusQueryOptions(net.clients, { message }))
  const lagOnce = () => hiccup(net.alpha, 'eth_blockNumber', answers('0x0'), 1)
  await query()
  lagOnce()
  expect((await query()).status).toBe('COMPLETED')

  const seen = []
  onTestFinished(sdk.watchMessage(net.clients, { message, onStatus: (one) => seen.push(one) }))
  await expect.poll(() => seen.length).toBe(5)
  lagOnce()
  const before = net.alpha.requests.eth_blockNumber
  await expect.poll(() => net.alpha.requests.eth_blockNumber).toBeGreaterThan(before + 3)
  expect(seen).toHaveLength(5)
})

test('a wait backs off from a rate limit, and outlasts more than six refusals', async () => {
  const net = await hosted()
  hiccup(net.alpha, 'eth_blockNumber', faults.rateLimit, 7)
  const { outcome } = await sdk.waitForMessage(net.clients, { message: delivered.yar })
  expect(outcome).toBe('delivered')
})

test.each([0, 2, 4])('`onStatus` throwing at status %i loses none', async (at) => {
  const [seen, errors] = [[], []]
  const stop = sdk.watchMessage(devnet.clients, {
    message: delivered.yar,
    onStatus({ status }) {
      if (seen.length === at && errors.length === 0) throw new Error('once')
      seen.push(status)
    },
    onError: (error) => errors.push(error.message),
  })
  onTestFinished(stop)
  await expect.poll(() => seen.at(-1)).toBe('COMPLETED')
  expect([seen.length, errors]).toEqual([5, ['once']])
})

test('a status at which `onStatus` always throws holds up no later one', async () => {
  let last = ''
  function onStatus({ status }) {
    if (status === 'SOURCE') throw new Error('always')
    last = status
  }
  onTestFinished(sdk.watchMessage(devnet.clients, { message: delivered.yar, onStatus }))
  await expect.poll(() => last).toBe('COMPLETED')
})

const habits = {
  lag: { lag: (_, random) => (random(4) === 0 ? 3 : 0) },
  'narrow ranges, pruned state and no EIP-1559': { widestRange: 4, keptStates: 0, eip1559: false },
  'a rate limit': { requestsPerSecond: 40 },
  'random failures': { failureRate: 0.03 },
}

test.each(Object.keys(habits).flatMap((name) => Object.keys(sends).map((one) => [one, name])))(
  '%s sends go once and are followed to their end, through %s',
  async (protocol, name) => {
    const { wallet, clients } = await hosted(habits[name], { retryCount: 7 })
    const listed = async () =>
      (await sdk.listMessages(devnet.clients, { limit: 1000 })).messages.map(({ id }) => id)
    const before = await listed()
    const ids = []
    for (let tries = 0; ids.length < 2; tries++) {
      expect(tries).toBeLessThan(20)
      // A send may fail at a read, but then it must have sent no message.
      const message = await sends[protocol](wallet).catch(() => undefined)
      if (!message) continue
      ids.unshift(message.id)
      const counts = []
      const onStatus = ({ steps }) => counts.push(steps.length)
      const last = await sdk.waitForMessage(clients, { message, onStatus })
      await devnet.settle()
      expect(last).toEqual(await sdk.getMessageStatus(devnet.clients, { message }))
      expect(counts).toEqual(counts.toSorted())
    }
    expect(await listed()).toEqual([...ids, ...before])
  },
)
