// Messages that wait cost next to nothing, and move as soon as they can.

import { pad, parseEther, parseGwei, zeroAddress } from 'viem'
import { expect, onTestFinished, test, vi } from 'vitest'
import { dispatchPost, fundIsmpMessage, getMessageStatus } from '../../sdk/index.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { IsmpRuntime } from '../../worker/hub/runtime.ts'
import { walletOf } from '../support/devnet.ts'
import { failure } from '../support/hostedNode/faults.ts'
import { compileFile } from '../support/solidity.ts'
import { shareNetwork } from './fixture.ts'
import { hostRelayers } from './hostedRelayers.ts'

const net = shareNetwork()
const { abi, bytecode } = compileFile('e2e/contracts/ismp/Gated.sol').Gated

async function deployGate(terms = {}) {
  const { client } = net.beta
  const hash = await client.deployContract({ abi, bytecode })
  const { contractAddress: address } = await client.getTransactionReceipt({ hash })
  const write = (functionName, ...args) =>
    client.writeContract({ address, abi, functionName, args })
  const set = ({ other = zeroAddress, isShut = false, loops = false, ...times } = {}) =>
    write('set', other, isShut, loops, [times.at ?? 0n, times.block ?? 0n, times.honestAt ?? 0n])
  await set(terms)
  return { address, set, touch: () => write('touch') }
}

async function postMany(count, to, fields = {}) {
  const messages = []
  for (let sent = 0; sent < count; sent++)
    messages.push(
      await dispatchPost(net.alpha.client, {
        targetChain: net.beta.chain,
        to,
        body: '0x01',
        ...fields,
      }),
    )
  return messages
}

const outcomesOf = async (messages) => [
  ...new Set((await Promise.all(messages.map(net.status))).map(({ outcome }) => outcome)),
]
const sum = (counts) => Object.values(counts).reduce((a, b) => a + b, 0)
const head = () => net.beta.client.getBlockNumber({ cacheTime: 0 })

/** So that a slow machine brings no try that the time would. */
function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() })
  onTestFinished(() => void vi.useRealTimers())
}

const mends = {
  'a transaction': async () => {
    const gate = await deployGate({ isShut: true })
    return [gate, () => gate.set()]
  },
  'a transaction to a contract that it reads': async () => {
    const other = await deployGate({ isShut: true })
    return [await deployGate({ other: other.address }), () => other.set()]
  },
  'setStorageAt, while it runs out of gas': async () => {
    const gate = await deployGate({ loops: true })
    const edit = { address: gate.address, index: 0, value: pad('0x00') }
    return [gate, () => net.beta.client.setStorageAt(edit)]
  },
  'setCode, while it runs out of gas': async () => {
    const gate = await deployGate({ loops: true })
    return [gate, () => net.beta.client.setCode({ address: gate.address, bytecode: '0x00' })]
  },
  'code where there was none': async () => {
    const address = `0x${'77'.repeat(20)}`
    return [{ address }, () => net.beta.client.setCode({ address, bytecode: '0x00' })]
  },
  time: async () => {
    const gate = await deployGate({ at: (await net.devnet.now()) + 500n })
    return [gate, () => net.devnet.increaseTime(500)]
  },
  blocks: async () => {
    const gate = await deployGate({ block: (await head()) + 50n })
    return [gate, () => net.beta.client.mine({ blocks: 50 })]
  },
}

test.each(Object.keys(mends))('a receiver that is mended by %s gets its messages', async (how) => {
  const bystander = await deployGate({ isShut: true })
  const [gate, mend] = await mends[how]()
  await postMany(2, bystander.address)
  const messages = await postMany(3, gate.address)
  await net.devnet.settle()
  expect(await outcomesOf(messages)).toEqual(['pending'])
  await mend()
  await net.devnet.settle()
  expect(await outcomesOf(messages)).toEqual(['delivered'])
})

test.each(Object.keys(mends))('without access lists, so does one mended by %s', async (how) => {
  const { nodes, settle } = await hostRelayers(net)
  nodes[1].choose = ({ method }) => method === 'eth_createAccessList' && failure(-32601, 'no')
  const [gate, mend] = await mends[how]()
  const messages = await postMany(2, gate.address)
  await settle()
  expect(await outcomesOf(messages)).toEqual(['pending'])
  await mend()
  await settle()
  expect(await outcomesOf(messages)).toEqual(['delivered'])
})

test.each([
  ['time', () => net.devnet.increaseTime(15), 15n],
  ['much time', () => net.devnet.increaseTime(5000), 5000n],
  ['a transaction', (gate) => gate.set(), 5000n],
])('a callback that fails only when mined is tried again after %s', async (_, mend, seconds) => {
  stopClock()
  await net.devnet.relayers.pause()
  const gate = await deployGate()
  const messages = await postMany(1, gate.address)
  await net.stepUntil(messages[0], 'delivery')
  await gate.set({ honestAt: (await net.devnet.now()) + seconds })
  for (const _ of [1, 2, 3]) await net.devnet.relayers.step('ismp')
  expect(await net.stalls()).toEqual([expect.stringMatching(/next try is at block .* Unix time/)])
  await mend(gate)
  await net.devnet.relayers.resume()
  await net.devnet.settle()
  expect(await outcomesOf(messages)).toEqual(['delivered'])
})

test.each([
  ['runs out of gas', 1, { loops: true }, {}],
  ['reverts', 20, { isShut: true }, {}],
  ['pays too little', 20, {}, { margin: 10 }],
])('what %s (%i of them) adds few requests to a healthy POST', async (_, many, terms, settings) => {
  stopClock()
  const { count, settle, relayer } = await hostRelayers(net, settings)
  const gate = await deployGate(terms)
  async function healthy() {
    await gate.touch()
    const message = await net.alpha.post(net.beta, { fee: parseEther('10') })
    const requests = await count(settle)
    expect(await outcomesOf([message])).toEqual(['delivered'])
    return requests
  }
  await healthy()
  const alone = await healthy()
  await postMany(many, gate.address, { fee: 1n })
  await settle()
  const beside = await healthy()

  expect((await relayer.details()).queue).toHaveLength(many)
  expect(sum(beside)).toBeLessThan(1.5 * sum(alone))
  if (terms.loops) expect(beside.eth_estimateGas).toBe(alone.eth_estimateGas)
})

test('a callback that runs out of gas says so, and is run once for many statuses', async () => {
  stopClock()
  const { count, settle, clients } = await hostRelayers(net)
  const gate = await deployGate({ loops: true })
  const [message] = await postMany(1, gate.address)
  await settle()
  const waitOf = async () => (await getMessageStatus(clients, { message })).waitingFor
  const requests = await count(async () => {
    for (const _ of [1, 2, 3]) {
      await gate.touch()
      expect(await waitOf()).toMatchObject({
        reason: 'callbackReverts',
        description: expect.stringContaining('ran out of gas'),
        revert: { halt: 'outOfGas' },
      })
    }
  })
  expect(requests.eth_estimateGas).toBe(1)
  await gate.set()
  expect((await waitOf()).reason).toBe('delivery')
})

test('so does one behind a proxy', async () => {
  const gate = await deployGate({ loops: true })
  const address = `0x${'78'.repeat(20)}`
  // Calls the gate with all its gas, and reverts with nothing if that fails.
  const bytecode = `0x5f5f5f5f5f73${gate.address.slice(2)}5af16022575f5ffd5b00`
  await net.beta.client.setCode({ address, bytecode })
  const [message] = await postMany(1, address)
  expect((await net.settled(message)).waitingFor.revert.halt).toBe('outOfGas')
})

test('of many unprofitable messages, each goes when its fee or the price of gas allows', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.configure('ismp', { margin: 10 })
  await beta.client.setMinGasPrice({ gasPrice: parseGwei('10000') })
  const gate = await deployGate()
  const poor = await postMany(3, gate.address, { fee: 1n })
  const fair = await postMany(3, gate.address, { fee: parseEther('10') })
  await devnet.settle()
  const { shortfall: amount } = (await net.status(poor[2])).waitingFor
  await fundIsmpMessage(alpha.client, { message: poor[2], amount })
  await devnet.settle()
  expect([await outcomesOf(poor.slice(2)), await outcomesOf(fair)]).toEqual([
    ['delivered'],
    ['pending'],
  ])
  await beta.client.setMinGasPrice({ gasPrice: 0n })
  await devnet.settle()
  expect([await outcomesOf(poor.slice(0, 2)), await outcomesOf(fair)]).toEqual([
    ['pending'],
    ['delivered'],
  ])
  await devnet.relayers.configure('ismp', { margin: 0 })
  await devnet.settle()
  expect(await outcomesOf(poor)).toEqual(['delivered'])
})

test('an unprofitable message goes when its callback has become cheap', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.pause()
  await devnet.relayers.configure('ismp', { margin: 10 })
  const probe = await alpha.post(beta)
  const { shortfall } = (await net.stepUntil(probe, 'unprofitable')).waitingFor
  await beta.setMood('costly')
  const messages = [await alpha.post(beta, { fee: 2n * shortfall })]
  await devnet.relayers.resume()
  await devnet.settle()
  expect(await outcomesOf(messages)).toEqual(['pending'])
  await beta.setMood('fine')
  await devnet.settle()
  expect(await outcomesOf(messages)).toEqual(['delivered'])
})

test('a costly failure on a backend that was behind is tried again soon', async () => {
  stopClock()
  const { nodes, settle } = await hostRelayers(net)
  const gate = await deployGate({ loops: true })
  await net.beta.client.mine({ blocks: 5 })
  await gate.set()
  const app = gate.address.toLowerCase()
  nodes[1].lag = ({ method, params }) =>
    method === 'eth_estimateGas' && params[0].to.toLowerCase() === app && 4
  const messages = await postMany(1, gate.address)
  await settle()
  expect(await outcomesOf(messages)).toEqual(['pending'])
  nodes[1].lag = undefined
  vi.setSystemTime(Date.now() + 10_000)
  await settle()
  expect(await outcomesOf(messages)).toEqual(['delivered'])
})

test('messages that lack bandwidth are offered to the hub again only after a grant', async () => {
  const devnet = await createDevnet({
    chains: { alpha: {} },
    ismp: { version: 2, bandwidth: true },
  })
  onTestFinished(() => devnet.close())
  stopClock()
  const { alpha, yar } = devnet.chains
  const wallet = walletOf(devnet, alpha)
  const to = yar.contracts.multicall3.address
  const message = await dispatchPost(wallet, { targetChain: yar, to, body: '0x01' })
  await devnet.settle()
  const offers = vi.spyOn(IsmpRuntime.prototype, 'execute')
  await wallet.sendTransaction({ to: zeroAddress })
  await devnet.settle()
  expect(offers).not.toHaveBeenCalled()
  expect((await devnet.relayers.list()).flatMap(({ stalls }) => stalls)).toEqual([
    expect.stringContaining('InsufficientBandwidth'),
  ])
  const args = { stateMachine: `EVM-${alpha.id}`, app: message.request.from, isExempt: true }
  await devnet.ismp.callAsAdmin({ chainId: 'hub', call: 'set_bandwidth_exempt', args })
  await devnet.settle()
  expect(await devnet.clients.at(-1).hub('ismp_queryMessage', message.id)).toBeDefined()
})
