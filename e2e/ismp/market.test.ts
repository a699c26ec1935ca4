import { parseEther } from 'viem'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { fundIsmpMessage, sendYarTx } from '../../sdk/index.ts'
import { ChainEndpoint } from '../../worker/relayer/chainEndpoint.ts'
import { shareNetwork } from './fixture.ts'

const net = shareNetwork({ ismp: { relayers: [{ name: 'ismp', margin: 10 }] } })
const plenty = parseEther('50')

const reportOf = async (name) => (await net.devnet.relayers.list()).find((one) => one.name === name)
const deliverer = (side, { id }) => side.readHost('requestReceipts', id)
const outcome = async (message) => (await net.settled(message)).outcome

test('three relayers compete: each message is delivered once, and each withdraws what it earned', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.configure('ismp', { margin: 10, latency: 120 })
  await devnet.relayers.add({ name: 'greedy', margin: 900 })
  await devnet.relayers.add({ name: 'middling', margin: 200, latency: 60 })

  const free = await alpha.post(beta)
  const { cost } = (await net.settled(free)).waitingFor
  await devnet.relayers.pause()
  const won = {
    ismp: [await alpha.post(beta, { fee: 2n * cost })],
    middling: [await alpha.post(beta, { fee: 5n * cost })],
    greedy: [await alpha.post(beta, { fee: 20n * cost }), await alpha.post(beta, { fee: plenty })],
  }
  await devnet.relayers.resume()
  await devnet.settle()
  for (const name of Object.keys(won)) await devnet.relayers.withdraw(name)
  await devnet.settle()

  for (const [name, messages] of Object.entries(won)) {
    const { address, earnings } = await reportOf(name)
    for (const message of messages) {
      expect(await beta.callbacks(message)).toEqual(['onAccept'])
      expect(await deliverer(beta, message)).toBe(address)
    }
    // One batch, and no transaction for a message that another won.
    expect(await beta.client.getTransactionCount({ address })).toBe(1)
    const withdrawn = messages.reduce((sum, { fee }) => sum + fee, 0n)
    expect(await alpha.balanceOf(address)).toBe(withdrawn)
    const rest = { unclaimed: 0n, accumulated: 0n, withdrawing: 0n }
    expect(earnings).toEqual([{ chainId: alpha.id, ...rest, withdrawn }])
  }
  expect(await beta.callbacks(free)).toEqual([])
  expect(await net.stalls()).toEqual([])
})

test('the loser of a race wastes one transaction, and earns nothing', async () => {
  const { devnet, alpha, beta } = net
  const rival = await devnet.relayers.add({ name: 'rival' })
  await devnet.relayers.pause()
  const message = await alpha.post(beta, { fee: plenty })
  await net.stepUntil(message, 'delivery')
  await beta.client.setAutomine(false)
  // A relayer that sees its rival's transaction in the pool sends none.
  await devnet.relayers.step('ismp')
  await beta.client.request({ method: 'anvil_dropAllTransactions' })
  await devnet.relayers.resume('rival')
  await devnet.settle()
  await devnet.relayers.resume()
  await devnet.settle()
  await beta.client.mine({ blocks: 1 })
  expect((await beta.client.getBlock()).transactions).toHaveLength(2)
  await beta.client.setAutomine(true)
  await devnet.settle()

  expect(await beta.callbacks(message)).toEqual(['onAccept'])
  const winner = await deliverer(beta, message)
  for (const { address, earnings, queue } of [await reportOf('ismp'), await reportOf(rival.name)]) {
    expect(await beta.client.getTransactionCount({ address })).toBe(1)
    expect(earnings.map((one) => one.accumulated)).toEqual(address === winner ? [plenty] : [])
    expect(queue).toEqual([])
  }
})

describe('an unprofitable message', () => {
  test('says what it lacks, and goes once it has that', async () => {
    const { alpha, beta } = net
    const message = await alpha.post(beta, { fee: 1n })
    const { waitingFor } = await net.settled(message)
    const { shortfall, cost } = waitingFor
    expect(waitingFor).toMatchObject({ reason: 'unprofitable', fee: 1n, margin: 10 })
    const { queue } = await reportOf('ismp')
    expect(queue).toMatchObject([{ id: message.id, step: 'unprofitable' }])
    expect(Number(queue[0].shortfall) / Number(shortfall)).toBeCloseTo(1)

    // It covers the cost, but not the margin.
    await fundIsmpMessage(alpha.client, { message, amount: cost })
    expect((await net.settled(message)).waitingFor.shortfall).toBe(shortfall - cost)
    await fundIsmpMessage(alpha.client, { message, amount: shortfall - cost })
    const { steps } = await net.settled(message)
    expect((await reportOf('ismp')).earnings[0].accumulated).toBe(shortfall + 1n)

    const receipt = await beta.client.getTransactionReceipt({ hash: steps.at(-1).transactionHash })
    const spent = Number(receipt.gasUsed * receipt.effectiveGasPrice * 600n)
    expect(Number(cost) / spent).toBeGreaterThan(1)
    expect(Number(cost) / spent).toBeLessThan(1.5)
  })

  test('that is a GET is not answered, so that it can still time out', async () => {
    const { devnet, alpha, beta, hub } = net
    await devnet.relayers.configure('ismp', { margin: 1000 })
    const message = await alpha.get(beta)
    const { reason, shortfall } = (await net.settled(message)).waitingFor
    expect(reason).toBe('unprofitable')
    expect(await hub('ismp_queryMessage', message.id)).toBeUndefined()

    await fundIsmpMessage(alpha.client, { message, amount: shortfall })
    expect(await outcome(message)).toBe('delivered')
    expect((await reportOf('ismp')).earnings[0].accumulated).toBe(message.fee + shortfall)
  })

  test('goes at margin 0, with no claim', async () => {
    const { devnet, alpha, beta, hub } = net
    const message = await alpha.post(beta)
    expect(await outcome(message)).toBe('pending')
    const heights = async () => [
      (await hub('ismp_queryChain')).head.height,
      await beta.client.getBlockNumber({ cacheTime: 0 }),
    ]
    const [hubHeight, betaHeight] = await heights()
    await devnet.relayers.configure('ismp', { margin: 0 })
    expect(await outcome(message)).toBe('delivered')
    expect(await heights()).toEqual([hubHeight, betaHeight + 1n])
    expect(await reportOf('ismp')).toMatchObject({ queue: [], earnings: [] })
  })
})

test('a relayer takes only the senders and chains that it lists, in log queries of its size', async () => {
  const { devnet, alpha, beta } = net
  const { relayers } = devnet
  await relayers.configure('ismp', { margin: 0, deliveryEndpoints: [alpha.id] })
  const [out, back] = [await alpha.post(beta), await beta.post(alpha)]
  expect([await outcome(out), await outcome(back)]).toEqual(['pending', 'delivered'])
  expect((await reportOf('ismp')).queue).toEqual([])

  await relayers.pause()
  await relayers.add({ name: 'picky', moduleFilter: [beta.token.address], queryBatchSize: 2 })
  const getLogs = vi.spyOn(ChainEndpoint.prototype, 'getLogs')
  onTestFinished(() => getLogs.mockRestore())
  await relayers.step('picky')
  const query = vi.spyOn(getLogs.mock.contexts[0].client, 'getLogs')
  onTestFinished(() => query.mockRestore())
  await alpha.client.mine({ blocks: 5 })
  await relayers.step('picky')
  const spans = query.mock.calls.map(([{ fromBlock, toBlock }]) => toBlock - fromBlock + 1n)
  expect(spans).toEqual([2n, 2n, 2n, 1n])

  await relayers.resume()
  expect(await outcome(out)).toBe('pending')
  await relayers.configure('picky', { moduleFilter: [alpha.probe.address] })
  expect(await outcome(out)).toBe('delivered')
})

test('latency holds a relayer back until its time, and leaves no timer', async () => {
  const { devnet, alpha, beta } = net
  const alarms = vi.spyOn(globalThis, 'setTimeout')
  const cleared = vi.spyOn(globalThis, 'clearTimeout')
  onTestFinished(() => vi.restoreAllMocks())
  const openAlarms = () =>
    alarms.mock.results.filter(
      ({ value }, call) =>
        alarms.mock.calls[call][1] > 3_000_000 && !cleared.mock.calls.flat().includes(value),
    )
  await devnet.relayers.configure('ismp', { margin: 0, latency: 3600 })
  const message = await alpha.post(beta)
  const reason = async () => (await net.status(message)).waitingFor?.reason

  await expect.poll(openAlarms).toHaveLength(1)
  await devnet.increaseTime(3000)
  expect(await devnet.relayers.step('ismp')).toBe(false)
  expect(await reason()).toBe('hubDelivery')
  await devnet.increaseTime(600)
  await expect.poll(reason).toBe('delivery')
  await expect.poll(openAlarms).toHaveLength(1)

  expect(await outcome(message)).toBe('delivered')
  expect(openAlarms()).toEqual([])
})

test('relayers pause, step and leave one by one, and a revert undoes who joined', async () => {
  const { devnet, alpha, beta } = net
  const { relayers } = devnet
  const snapshot = await devnet.snapshot()
  const { address } = await relayers.add({ name: 'admin' })
  expect(address).not.toBe((await alpha.readHost('hostParams')).admin)
  await relayers.pause('admin')
  expect([await relayers.isPaused('admin'), await relayers.isPaused()]).toEqual([true, false])

  const message = await alpha.post(beta)
  expect((await net.settled(message)).waitingFor.reason).toBe('unprofitable')
  await beta.client.setBalance({ address, value: 0n })
  expect(await relayers.step('admin')).toBe(false)
  await beta.client.setBalance({ address, value: parseEther('1') })
  expect(await relayers.step('admin')).toBe(true)
  expect(await deliverer(beta, message)).toBe(address)
  expect(await reportOf('admin')).toMatchObject({
    isPaused: true,
    stalls: [],
    lastError: expect.stringContaining('lacks'),
  })

  await relayers.pause()
  await relayers.resume('ismp')
  const running = (await relayers.list()).filter(({ isPaused }) => !isPaused)
  expect(running.map(({ name }) => name)).toEqual(['ismp'])

  await relayers.remove('ismp')
  expect(await reportOf('ismp')).toBeUndefined()
  await devnet.revert(snapshot)
  expect(await reportOf('admin')).toBeUndefined()
  expect((await reportOf('ismp')).settings.margin).toBe(10)
})

test("the YAR relayer's queue shows what it owes", async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.pause('yar')
  const target = devnet.accounts[1].address
  const { id } = await sendYarTx(alpha.client, { targetChain: beta.chain, target, value: 1n })
  await alpha.client.mine({ blocks: 2 })
  await devnet.relayers.step('yar')
  expect((await reportOf('yar')).queue).toContainEqual({ id, step: 'create' })
})

test.each([
  ['add', [{ name: 'ismp' }], 'there is a relayer named ismp already'],
  ['add', [{ name: 'ismp-consensus' }], 'that name is kept'],
  ['add', [{ name: 'a/b' }], 'name: expected 1 to 32'],
  ['add', [{ name: 'a', margin: -1, speed: 1 }], /margin: .*; speed: no such option/],
  ['add', [{ name: 'a', deliveryEndpoints: [1] }], 'expected some of 31401'],
  ['configure', ['ismp', { latency: 0.5 }], 'latency: '],
  ['configure', ['ismp', { name: 'other' }], 'expected settings'],
  ['remove', ['yar'], "expected one of ISMP's message relayers (ismp)"],
  ['pause', ['nobody'], 'expected one of yar'],
])('%s(...%j) is refused, and changes nothing', async (control, args, problem) => {
  const roster = async () => (await net.devnet.relayers.list()).map((one) => one.settings)
  const before = await roster()
  await expect(net.devnet.relayers[control](...args)).rejects.toThrow(problem)
  expect(await roster()).toEqual(before)
})
