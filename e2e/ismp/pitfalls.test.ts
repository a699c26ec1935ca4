import { environmentManager, QueryClient, QueryObserver } from '@tanstack/query-core'
import { createPublicClient, custom, parseEther, parseGwei } from 'viem'
import { expect, onTestFinished, test, vi } from 'vitest'
import {
  claimIsmpTimeout,
  deliverIsmpMessage,
  getMessageStatus,
  watchMessage,
} from '../../sdk/index.ts'
import { getMessageStatusQueryOptions } from '../../sdk/query/index.ts'
import { systemAccount } from '../../worker/network/accounts.ts'
import { deployProbe, shareNetwork } from './fixture.ts'

const net = shareNetwork({ ismp: { relayTimeouts: true } })
const relayer = systemAccount('ismp').address

const heights = async () => [
  (await net.hub('ismp_queryChain')).head.height,
  ...(await Promise.all(
    [net.alpha, net.beta].map(({ client }) => client.getBlockNumber({ cacheTime: 0 })),
  )),
]

test('a costly receiver runs', async () => {
  const { alpha, beta } = net
  await beta.setMood('costly')
  const { steps } = await net.settled(await alpha.post(beta))
  const { gasUsed } = await beta.client.getTransactionReceipt({ hash: steps[4].transactionHash })
  expect(gasUsed).toBeGreaterThan(3_000_000n)
  expect(await beta.client.getTransactionCount({ address: relayer })).toBe(1)
})

test('with mining stopped, the status names the block that it waits for', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.pause()
  const message = await alpha.post(beta)
  await alpha.client.setAutomine(false)
  await devnet.relayers.resume()
  const { steps, waitingFor } = await net.settled(message)
  expect(waitingFor).toMatchObject({
    reason: 'finality',
    chainId: alpha.id,
    blockNumber: steps[0].blockNumber + 2n,
  })
  await alpha.client.mine({ blocks: 2 })
  expect((await net.settled(message)).outcome).toBe('delivered')
})

test('with mining stopped on the target, the status names its block', async () => {
  const { alpha, beta } = net
  await beta.client.mine({ blocks: 5 })
  await beta.client.setAutomine(false)
  onTestFinished(() => beta.client.setAutomine(true))
  const head = await beta.client.getBlockNumber({ cacheTime: 0 })
  const get = await alpha.get(beta)
  const post = await alpha.post(beta)
  const waitOf = async (message) => (await net.settled(message)).waitingFor
  const chainId = beta.id
  expect(await waitOf(get)).toMatchObject({ reason: 'finality', chainId, blockNumber: head + 2n })
  expect(await waitOf(post)).toMatchObject({ reason: 'block', chainId, blockNumber: head + 1n })
  await beta.client.mine({ blocks: 1 })
  await net.devnet.settle()
  await beta.client.mine({ blocks: 1 })
  for (const message of [get, post]) expect((await net.settled(message)).outcome).toBe('delivered')
})

test('a timestamp for an idle chain does not turn the clock back past other chains', async () => {
  const { devnet, alpha, beta } = net
  const { timestamp } = await beta.client.getBlock()
  await devnet.increaseTime(86_400)
  await alpha.client.mine({ blocks: 1 })
  await beta.client.setNextBlockTimestamp({ timestamp: timestamp + 1n })
  await beta.client.mine({ blocks: 1 })
  expect((await beta.client.getBlock()).timestamp).toBe(timestamp + 1n)
  expect(await devnet.now()).toBeGreaterThanOrEqual((await alpha.client.getBlock()).timestamp)
  expect((await net.settled(await alpha.post(beta))).outcome).toBe('delivered')
})

test('relayers pay a least gas price', async () => {
  const { alpha, beta } = net
  await beta.client.setMinGasPrice({ gasPrice: parseGwei('50') })
  onTestFinished(() => beta.client.setMinGasPrice({ gasPrice: 0n }))
  expect((await net.settled(await alpha.post(beta))).outcome).toBe('delivered')
})

test('a watcher sees a deadline pass while nothing else happens', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.pause()
  const message = await alpha.post(beta, { timeout: 60n })
  const seen = []
  onTestFinished(
    watchMessage(devnet.clients, { message, onStatus: (now) => seen.push(now.status) }),
  )
  const observer = new QueryObserver(
    new QueryClient(),
    getMessageStatusQueryOptions(devnet.clients, { message }),
  )
  // TanStack Query sets no timers on a server.
  environmentManager.setIsServer(() => false)
  onTestFinished(observer.subscribe(() => {}))
  const latest = () => [seen.at(-1), observer.getCurrentResult().data?.status]
  await expect.poll(latest).toEqual(['SOURCE', 'SOURCE'])

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 61_000 })
  onTestFinished(() => void vi.useRealTimers())
  await expect.poll(latest, { timeout: 20_000 }).toEqual(['PENDING_TIMEOUT', 'PENDING_TIMEOUT'])
})

test('a paused receiver shows its error, holds up no other, and gets the message once', async () => {
  const { devnet, alpha, beta } = net
  const healthy = await deployProbe(devnet, beta.chain)
  await beta.setMood('reverts')
  await devnet.relayers.pause()
  const [stuck, other] = [await alpha.post(beta), await alpha.post(healthy)]
  await devnet.relayers.resume()

  expect((await net.settled(other)).outcome).toBe('delivered')
  expect((await net.status(stuck)).waitingFor).toMatchObject({
    reason: 'callbackReverts',
    revert: { description: 'not now' },
  })
  expect(await net.stalls()).toEqual([expect.stringContaining('not now')])
  await beta.setMood('fine')
  await devnet.settle()
  expect(await beta.callbacks(stuck)).toEqual(['onAccept'])
})

test('a receiver that passes in simulation and fails on chain does not keep the relayer busy', async () => {
  const { alpha, beta } = net
  await beta.setMood('treacherous')
  const message = await alpha.post(beta)
  expect((await net.settled(message)).outcome).toBe('pending')
  expect(await beta.client.getTransactionCount({ address: relayer })).toBe(2)
  expect(await net.stalls()).toEqual([expect.stringContaining('The next try is at block')])
  await expect(deliverIsmpMessage(beta.client, { message })).rejects.toThrow('Its callback failed')
  await beta.setMood('fine')
  await beta.client.mine({ blocks: 2 })
  expect((await net.settled(message)).outcome).toBe('delivered')
})

test('a relayer whose transaction is dropped and whose coin is gone says so, then delivers', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.pause()
  const message = await alpha.post(beta)
  await net.stepUntil(message, 'delivery')
  await beta.client.setAutomine(false)
  await devnet.relayers.step('ismp')
  const [hash] = (await beta.client.getBlock({ blockTag: 'pending' })).transactions
  await beta.client.dropTransaction({ hash })
  await beta.client.setBalance({ address: relayer, value: 0n })
  await beta.client.setAutomine(true)

  await devnet.relayers.resume()
  expect((await net.settled(message)).outcome).toBe('pending')
  expect(await net.stalls()).toEqual([expect.stringMatching(/funds|lacks/)])
  await beta.client.setBalance({ address: relayer, value: parseEther('1') })
  await devnet.settle()
  expect(await beta.callbacks(message)).toEqual(['onAccept'])
})

test('after a delivery by hand the relayers do nothing more', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.pause()
  const message = await alpha.post(beta)
  await deliverIsmpMessage(beta.client, { message })
  expect(await beta.readHost('requestReceipts', message.id)).toBe(beta.client.account.address)
  const before = await heights()
  await devnet.relayers.resume()
  await devnet.settle()
  expect(await heights()).toEqual(before)
  expect(await beta.callbacks(message)).toEqual(['onAccept'])
  await expect(deliverIsmpMessage(beta.client, { message })).rejects.toMatchObject({
    name: 'IsmpMessageFinishedError',
  })
})

test('a delivered POST stays delivered past its deadline, even if a lookup fails', async () => {
  const { devnet, alpha, beta } = net
  const message = await alpha.post(beta, { timeout: 100n })
  await devnet.settle()
  await devnet.increaseTime(200)
  for (const failing of ['eth_getStorageAt', 'eth_getLogs']) {
    const request = (call) =>
      call.method === failing ? Promise.reject(new Error('down')) : beta.client.request(call)
    const flaky = createPublicClient({
      chain: beta.chain,
      transport: custom({ request }, { retryCount: 0 }),
    })
    await expect(getMessageStatus([flaky, ...devnet.clients], { message })).rejects.toThrow('down')
  }
  const status = await net.settled(message)
  expect([status.outcome, status.waitingFor]).toEqual(['delivered', undefined])
  await expect(claimIsmpTimeout(alpha.client, { message })).rejects.toThrow(
    'already been delivered',
  )
})

test('a GET that the hub answered in time is delivered after its deadline', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.pause()
  const message = await alpha.get(beta, { timeout: 100n })
  await net.stepUntil(message, 'delivery')
  await devnet.increaseTime(200)
  await expect(claimIsmpTimeout(alpha.client, { message })).rejects.toThrow('answered it in time')
  await devnet.relayers.resume()
  await devnet.settle()
  expect(await alpha.callbacks(message)).toEqual(['onGetResponse'])
})

test('a message in a dropped block is never delivered, and a dropped delivery is made again', async () => {
  const { devnet, alpha, beta } = net
  const reorg = ({ client }) => client.request({ method: 'anvil_rollback', params: [1] })
  await devnet.relayers.pause()
  const dropped = await alpha.post(beta, { body: '0xdead' })
  await reorg(alpha)
  await devnet.relayers.resume()
  expect((await net.settled(dropped)).outcome).toBe('unknown')

  const message = await alpha.post(beta)
  await devnet.settle()
  await devnet.relayers.pause()
  await reorg(beta)
  expect((await net.status(message)).status).toBe('HYPERBRIDGE_FINALIZED')
  await devnet.relayers.resume()
  await devnet.settle()
  expect([await beta.callbacks(dropped), await beta.callbacks(message)]).toEqual([[], ['onAccept']])
})

test('a revert takes the hub back, and the relayers forget the message', async () => {
  const { devnet, alpha, beta } = net
  const before = await heights()
  const snapshot = await devnet.snapshot()
  const message = await alpha.post(beta)
  await devnet.settle()
  await devnet.revert(snapshot)
  expect((await net.settled(message)).outcome).toBe('unknown')
  expect(await net.hub('ismp_queryMessage', message.id)).toBeUndefined()
  expect(await heights()).toEqual(before)
})

test('with relayTimeouts, the relayer submits a timeout', async () => {
  const { devnet, alpha, beta } = net
  await beta.setMood('reverts')
  const message = await alpha.post(beta, { timeout: 100n })
  await devnet.settle()
  await devnet.increaseTime(100)
  expect((await net.settled(message)).outcome).toBe('timedOut')
})

test('a new message is tracked without reading old logs, and an old one keeps its evidence', async () => {
  const { devnet, alpha, beta } = net
  const old = await net.settled(await alpha.post(beta))
  for (const { client } of [alpha, beta]) await client.mine({ blocks: 150 })
  await net.settled(await alpha.post(beta))

  const starts = []
  const request = (call) => {
    if (call.method === 'eth_getLogs') starts.push(Number(call.params[0].fromBlock))
    return beta.client.request(call)
  }
  const watched = createPublicClient({ chain: beta.chain, transport: custom({ request }) })
  const clients = devnet.clients.map((one) => (one.chain?.id === beta.id ? watched : one))
  await devnet.relayers.pause()
  const message = await alpha.post(beta)
  expect((await getMessageStatus(clients, { message })).outcome).toBe('pending')
  await devnet.relayers.resume()
  await devnet.settle()
  expect((await getMessageStatus(clients, { message })).steps).toHaveLength(5)
  expect(starts).not.toEqual([])
  expect(Math.min(...starts)).toBeGreaterThan(100)

  expect(await getMessageStatus(clients, { message: old.message })).toEqual(old)
})

test('a GET of a block far below those that the hub holds is proven in stretches', async () => {
  const { alpha, beta } = net
  const height = await beta.client.getBlockNumber({ cacheTime: 0 })
  await beta.client.mine({ blocks: 1100 })
  expect((await net.settled(await alpha.get(beta, { height }))).outcome).toBe('delivered')
  const events = await net.hub('ismp_queryEventsWithMetadata', 0n, 99n)
  const updates = events.filter(({ event }) => event.stateMachine === `EVM-${beta.id}`)
  expect(updates.map(({ event }) => event.height - height)).toEqual([1098n, 98n, 0n])
})
