import { createWalletClient, custom, http, nonceManager } from 'viem'
import { afterAll, beforeEach, expect, onTestFinished, test } from 'vitest'
import { startAnvil } from '../../e2e/support/anvil.ts'
import { walletOf } from '../../e2e/support/devnet.ts'
import { faults, startHostedNode } from '../../e2e/support/hostedNode.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { defineCrossyardChain, depositYar, dispatchPost, sendYarTx } from '../index.ts'
import { inTurn } from './inTurn.ts'
import { write } from './write.ts'

const options = { chains: { alpha: {} } }
const devnet = await createDevnet(options)
afterAll(() => devnet.close())
beforeEach(async () => {
  await devnet.reset()
  await devnet.relayers.pause()
})
const { alpha, yar } = devnet.chains
const [alice, bob] = devnet.accounts
const rpc = (method, ...params) => devnet.provider(alpha.id).request({ method, params })
const nonceOf = () => devnet.client(alpha.id).getTransactionCount(alice)
const pay = (wallet) => write(wallet, { to: bob.address, data: '0x', value: 1n })

/** A wallet that runs `intrude` between its next nonce read and its broadcast. */
function interrupted(node, chain, intrude, account = alice) {
  let next = intrude
  async function request(args) {
    if (args.method === 'eth_sendRawTransaction') {
      await next?.()
      next = undefined
    }
    return node.request(args)
  }
  return createWalletClient({ account, chain, transport: custom({ request }, { retryCount: 0 }) })
}

const sends = {
  sendYarTx: (wallet) => sendYarTx(wallet, { targetChain: yar, target: bob.address }),
  dispatchPost: (wallet) => dispatchPost(wallet, { targetChain: yar, to: bob.address, body: '0x' }),
}

/** Each returns the function that takes the account's nonce back to now. */
const rewinds = {
  async revert() {
    const snapshot = await devnet.snapshot()
    return () => devnet.revert(snapshot)
  },
  reset: () => () => devnet.reset(),
  async import() {
    const file = await devnet.export()
    return () => devnet.import(file)
  },
  reorg: () => () => rpc('anvil_rollback', 2),
}

test.each([
  ...Object.keys(rewinds).map((rewind) => ['sendYarTx', rewind]),
  ['dispatchPost', 'revert'],
])('%s fails by name when a %s strands it, and never runs later', async (name, kind) => {
  const rewind = await rewinds[kind]()
  for (const _ of [1, 2]) await pay(walletOf(devnet, alpha))
  const wallet = interrupted(devnet.provider(alpha.id), alpha, rewind)
  await expect(sends[name](wallet)).rejects.toMatchObject({ name: 'TransactionFailedError' })

  for (const _ of [1, 2]) await depositYar(wallet, { amount: 1n })
  expect(await nonceOf()).toBe(2)
})

test("an account's nonce manager starts again after a revert", async () => {
  const wallet = walletOf(devnet, alpha, { ...alice, nonceManager })
  const rewind = await rewinds.revert()
  await pay(wallet)
  await rewind()
  await expect(pay(wallet)).rejects.toThrow('was dropped')
  expect((await pay(wallet)).status).toBe('success')
})

test('a send fails by name when anvil reverts under it, or drops it from its pool', async () => {
  const anvil = await startAnvil({ chainId: alpha.id })
  onTestFinished(anvil.stop)
  const settings = { contracts: {}, coinPrice: 1, finalityDepth: 0, maxLag: 0 }
  const chain = defineCrossyardChain(alpha, settings)
  const node = createWalletClient({ account: alice, chain, transport: http(anvil.url) })
  const snapshot = await node.request({ method: 'evm_snapshot' })
  await pay(node)
  const revert = () => node.request({ method: 'evm_revert', params: [snapshot] })
  await expect(pay(interrupted(node, chain, revert))).rejects.toThrow('was dropped')
  await pay(node)
  const count = { method: 'eth_getTransactionCount', params: [alice.address, 'pending'] }
  expect(await node.request(count)).toBe('0x1')

  await node.request({ method: 'evm_setAutomine', params: [false] })
  async function request(args) {
    const answer = await node.request(args)
    if (args.method === 'eth_getTransactionByHash' && answer)
      await node.request({ method: 'anvil_dropAllTransactions' })
    return answer
  }
  const wallet = createWalletClient({ account: alice, chain, transport: custom({ request }) })
  await expect(pay(wallet)).rejects.toThrow('was dropped')
})

test('a pending send holds up no other devnet, and wallets of one devnet take turns', async () => {
  const other = await createDevnet(options)
  onTestFinished(() => other.close())
  await rpc('evm_setAutomine', false)
  const held = depositYar(walletOf(devnet, alpha), { amount: 1n })
  await depositYar(walletOf(other, other.chains.alpha), { amount: 1n })
  await rpc('evm_setAutomine', true)
  await rpc('evm_mine')
  await held

  const plain = interrupted(devnet.provider(alpha.id), alpha)
  const wallets = [walletOf(devnet, alpha), plain, walletOf(devnet, alpha)]
  await Promise.all(wallets.map((wallet) => depositYar(wallet, { amount: 1n })))
  expect(await nonceOf()).toBe(4)
})

test.each([
  ['http://127.0.0.1:8545', 'http://127.0.0.1:8546', false],
  ['http://127.0.0.1:8545/alpha', 'ws://localhost:8545', true],
  ['https://one.example', 'https://other.example', true],
  ['https://one.example', undefined, true],
])('wallets at %s and %s take turns: %s', async (first, second, isShared) => {
  const walletAt = (url) => ({ account: alice, chain: { id: 1 }, transport: { url } })
  const order = []
  const slow = () => new Promise((resolve) => setTimeout(resolve)).then(() => order.push('first'))
  await Promise.all([
    inTurn(walletAt(first), slow),
    inTurn(walletAt(second), async () => order.push('second')),
  ])
  expect(order[0]).toBe(isShared ? 'first' : 'second')
})

async function hostedWallet(habits) {
  const node = await startHostedNode(devnet.provider(alpha.id), habits)
  onTestFinished(node.stop)
  const transport = http(node.url, { retryCount: 0 })
  return createWalletClient({ account: alice, chain: alpha, transport, pollingInterval: 20 })
}

/** Picks the first `times` requests of a method. */
function first(times, method, result) {
  let left = times
  return (request) => (request.method === method && left-- > 0 ? result : undefined)
}

test.each([
  ['eth_sendRawTransaction', 'lostAnswer'],
  ['eth_sendRawTransaction', 'rateLimit'],
  ['eth_getTransactionReceipt', 'html504'],
  ['eth_getTransactionReceipt', 'emptyResult'],
])('a send goes once when %s meets the fault %s', async (method, fault) => {
  const wallet = await hostedWallet({ choose: first(2, method, faults[fault]) })
  expect((await pay(wallet)).status).toBe('success')
  expect(await nonceOf()).toBe(1)
})

test('a stale nonce neither fails a send nor merges it with the same one before', async () => {
  let isLagging = false
  const wallet = await hostedWallet({
    lag: ({ method }) => (isLagging && /TransactionCount|fillTransaction/.test(method) ? 1 : 0),
    choose({ method }) {
      if (method === 'eth_sendRawTransaction') isLagging = false
    },
    eip1559: false,
  })
  const call = { to: bob.address, data: '0x', value: 1n }
  const { transactionHash } = await write(wallet, call)
  isLagging = true
  expect((await write(wallet, call)).transactionHash).not.toBe(transactionHash)
  expect(await nonceOf()).toBe(2)
})
