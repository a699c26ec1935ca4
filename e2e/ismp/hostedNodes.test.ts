// Nodes that prune, lag and fail.
import { parseEther } from 'viem'
import { expect, onTestFinished, test, vi } from 'vitest'
import { claimIsmpTimeout, deliverIsmpMessage, getMessageStatus } from '../../sdk/index.ts'
import { HubFisherman } from '../../worker/relayer/consensus/hubFisherman.ts'
import { failure, json } from '../support/hostedNode/faults.ts'
import { faults } from '../support/hostedNode.ts'
import { shareNetwork } from './fixture.ts'
import { hostRelayers } from './hostedRelayers.ts'

const net = shareNetwork()
const fee = parseEther('30')
const outcomeOf = async (message) => (await net.status(message)).outcome
const failing =
  (name, fault = faults.internalError) =>
  ({ method }) =>
    method === name && fault

/** Proofs fail for a while, in which the node prunes every block that the hub holds. */
async function pruneDuringOutage({ nodes, settle }, at) {
  nodes[at].choose = failing('eth_getProof')
  await settle()
  await [net.alpha, net.beta][at].client.mine({ blocks: 12 })
  Object.assign(nodes[at], { choose: undefined, keptStates: 8 })
}

test.each(['relayers', 'hand'])('a delivery by %s moves on from a pruned height', async (by) => {
  const hosted = await hostRelayers(net)
  const message = await net.alpha.post(net.beta)
  await pruneDuringOutage(hosted, 0)
  expect((await net.status(message)).waitingFor.reason).toBe('hubDelivery')
  if (by === 'relayers') await hosted.settle()
  else await deliverIsmpMessage(hosted.wallets[1], { message, clients: hosted.clients })
  expect(await outcomeOf(message)).toBe('delivered')
})

test.each(['relayers', 'hand'])('so does a timeout by %s', async (by) => {
  const hosted = await hostRelayers(net)
  await net.beta.setMood('reverts')
  const message = await net.alpha.post(net.beta, { timeout: 1000n })
  await hosted.settle()
  await net.devnet.increaseTime(1000)
  await pruneDuringOutage(hosted, 1)
  expect((await net.status(message)).status).toBe('DESTINATION_FINALIZED_TIMEOUT')
  if (by === 'relayers') await hosted.settle()
  else await claimIsmpTimeout(hosted.wallets[0], { message, clients: hosted.clients })
  expect(await outcomeOf(message)).toBe('timedOut')
})

test('so does a claim, and a delivery under a challenge period', async () => {
  const { devnet, alpha, beta } = net
  const hosted = await hostRelayers(net)
  await alpha.post(beta, { fee })
  await pruneDuringOutage(hosted, 1)
  expect(await hosted.relayer.earnings()).toMatchObject([{ unclaimed: fee }])
  await hosted.settle()
  expect(await hosted.relayer.earnings()).toMatchObject([{ unclaimed: 0n, accumulated: fee }])

  await devnet.ismp.setPeriods({ chainId: alpha.id, on: 'hub', challengePeriod: 1000 })
  const message = await alpha.post(beta)
  await pruneDuringOutage(hosted, 0)
  for (const outcome of ['pending', 'delivered']) {
    await devnet.increaseTime(1001)
    await hosted.settle()
    expect(await outcomeOf(message)).toBe(outcome)
  }
})

test('a GET of a pruned block says why it waits, and times out', async () => {
  const { nodes, clients, settle, relayer } = await hostRelayers(net)
  const message = await net.alpha.get(net.beta, { timeout: 1000n })
  await net.beta.client.mine({ blocks: 12 })
  nodes[1].keptStates = 8
  await settle()
  const { waitingFor } = await getMessageStatus(clients, { message })
  const blockNumber = message.request.height
  expect(waitingFor).toMatchObject({ reason: 'prunedState', chainId: net.beta.id, blockNumber })
  expect(relayer.stalls()).toEqual([waitingFor.description])
  await net.devnet.increaseTime(1000)
  await settle()
  expect(await outcomeOf(message)).toBe('timedOut')
})

test('a node that proves only its head is named, with the flag of reth', async () => {
  const { nodes, wallets, clients, settle, relayer } = await hostRelayers(net)
  const refusal = failure(-32602, 'distance to target block exceeds maximum proof window')
  nodes[0].choose = failing('eth_getProof', refusal)
  const message = await net.alpha.post(net.beta)
  await settle()
  expect(relayer.stalls()).toEqual([expect.stringContaining('--rpc.eth-proof-window')])
  await expect(deliverIsmpMessage(wallets[1], { message, clients })).rejects.toThrow(
    '--rpc.eth-proof-window',
  )
})

test('a node that lacks all state for a moment is asked again a second later', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() })
  onTestFinished(() => void vi.useRealTimers())
  const { nodes, settle, relayer } = await hostRelayers(net)
  nodes[0].choose = failing('eth_getProof', faults.missingTrieNode)
  const message = await net.alpha.post(net.beta)
  await settle()
  expect(relayer.stalls()).toEqual([expect.stringContaining('missing trie node')])
  nodes[0].choose = undefined
  vi.setSystemTime(Date.now() + 1000)
  await settle()
  expect(await outcomeOf(message)).toBe('delivered')
})

test('a backend that is behind a dispatch does not end the message', async () => {
  const { nodes, clients, settle } = await hostRelayers(net)
  await net.beta.setMood('reverts')
  await net.alpha.client.mine({ blocks: 10 })
  const message = await net.alpha.post(net.beta)
  await settle()
  await net.devnet.increaseTime(100)
  nodes[0].lag = () => 8
  await settle()
  nodes[0].lag = ({ method }) => method === 'eth_getStorageAt' && 8
  await expect(getMessageStatus(clients, { message })).rejects.toThrow('header not found')
  nodes[0].lag = undefined
  await net.beta.setMood('fine')
  await settle()
  expect(await outcomeOf(message)).toBe('delivered')
})

test.each([
  ['a rate limit', failure(-32005, 'rate limit exceeded for eth_estimateGas', 429)],
  ['an empty answer', (response, { id }) => json(response, { id, result: null })],
])('%s is no failure of a callback', async (_, fault) => {
  const { nodes, clients } = await hostRelayers(net)
  const message = await net.alpha.post(net.beta)
  await net.stepUntil(message, 'delivery')
  for (const method of ['eth_estimateGas', 'eth_getCode', 'eth_getStorageAt']) {
    nodes[1].choose = failing(method, fault)
    await expect(getMessageStatus(clients, { message })).rejects.toThrow(/rate limit|empty answer/)
  }
})

test('with any read of state behind or failing, each message is delivered and each fee credited', async () => {
  const { nodes, settle, relayer } = await hostRelayers(net)
  const messages = []
  for (const { client } of [net.alpha, net.beta]) await client.mine({ blocks: 10 })
  for (const node of nodes) {
    const isRead = ({ method }) => /getStorageAt|getProof|getCode|_call/.test(method)
    node.lag = (request, random) => isRead(request) && random(3) === 0 && 6
    let reads = 0
    node.choose = (request) => isRead(request) && ++reads % 17 === 0 && faults.emptyResult
  }
  for (let round = 0; round < 6; round++) {
    messages.push(await net.alpha.post(net.beta, { fee }))
    for (const _ of [1, 2, 3]) await settle()
  }
  for (const node of nodes) Object.assign(node, { lag: undefined, choose: undefined })
  await net.devnet.increaseTime(100)
  await settle()
  for (const message of messages) expect(await net.beta.callbacks(message)).toEqual(['onAccept'])
  expect(await relayer.earnings()).toMatchObject([{ unclaimed: 0n, accumulated: 6n * fee }])
})

test('a fisherman takes no block for false that its node lacks', async () => {
  const { nodes, settle, optionsOf } = await hostRelayers(net)
  await net.alpha.post(net.beta)
  await settle()
  const fisherman = await HubFisherman.open(optionsOf('ismp-hub-fisherman-1'))
  nodes[0].lag = () => 5
  expect([await fisherman.step(), fisherman.stalls()]).toEqual([
    false,
    [expect.stringContaining('may be behind')],
  ])
  nodes[0].lag = undefined
  expect([await fisherman.step(), fisherman.stalls()]).toEqual([false, []])
})
