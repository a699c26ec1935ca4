import { afterAll, expect, test } from 'vitest'
import { walletOf } from '../../e2e/support/devnet.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { dispatchPost, listMessages, sendYarTx } from '../index.ts'
import { blockRanges } from '../protocol/blockRanges.ts'

const devnet = await createDevnet()
afterAll(() => devnet.close())
await devnet.relayers.pause()
const { alpha, beta, gamma } = devnet.chains
const [alice, bob, carol, dave] = devnet.accounts
const rpc = (chain, method, ...params) => devnet.provider(chain.id).request({ method, params })

const yar = (chain, from, to) =>
  sendYarTx(walletOf(devnet, chain, from), { targetChain: gamma, target: to.address })
const post = (chain, from, to) =>
  dispatchPost(walletOf(devnet, chain, from), { targetChain: gamma, to: to.address, body: '0x' })

/** Newest first. */
const sent = []
for (const [send, chain, from, to] of [
  [yar, alpha, alice, bob],
  [post, beta, bob, carol],
  [post, alpha, alice, dave],
  [yar, beta, carol, dave],
  [yar, alpha, alice, carol],
  [yar, alpha, dave, dave],
  [post, alpha, dave, bob],
]) {
  sent.unshift((await send(chain, from, to)).id)
  await devnet.increaseTime(10)
  // Spreads them over several ranges of blocks.
  await rpc(chain, 'anvil_mine', 60)
}

async function pages(parameters) {
  const { messages, cursor } = await listMessages(devnet.clients, parameters)
  const ids = messages.map(({ id }) => id)
  return [ids, ...(cursor ? await pages({ ...parameters, cursor }) : [])]
}

test.each([1, 2, 3, 7, 8])('pages of %i hold every message once, newest first', async (limit) => {
  const found = await pages({ limit })
  expect(found.flat()).toEqual(sent)
  expect(found).toHaveLength(Math.ceil(sent.length / limit))
})

test('it filters by sender or target, and by source chain', async () => {
  const pick = (...indexes) => indexes.map((index) => sent[index])
  expect((await pages({ account: bob.address, limit: 2 })).flat()).toEqual(pick(0, 5, 6))
  expect((await pages({ sourceChainId: beta.id })).flat()).toEqual(pick(3, 5))
})

test('new messages do not shift a later page, and a revert does not break it', async () => {
  const snapshot = await devnet.snapshot()
  const { cursor } = await listMessages(devnet.clients, { limit: 2 })
  const added = [
    await yar(alpha, bob, bob),
    await post(alpha, bob, bob),
    await yar(alpha, bob, bob),
  ]
  expect((await pages({ cursor })).flat()).toEqual(sent.slice(2))

  const newest = await listMessages(devnet.clients, { limit: 3 })
  expect(newest.messages).toMatchObject(added.toReversed())
  expect(newest.messages[0].sentBy).toBe(bob.address)
  const doomed = await listMessages(devnet.clients, { limit: 1 })
  await devnet.revert(snapshot)
  expect((await pages({ cursor: doomed.cursor })).flat()).toEqual(sent)
})

test.each([{ account: '0x12' }, { limit: 0 }, { limit: 1.5 }, { sourceChainId: 1 }])(
  'it refuses %o',
  async (parameters) => {
    await expect(listMessages(devnet.clients, parameters)).rejects.toThrow(/Invalid|no client/)
  },
)

test.each([
  [0n, 0n],
  [0n, 99n],
  [0n, 100n],
  [7n, 54_321n],
])('the ranges from %i to %i cover each block once, within what nodes allow', (first, last) => {
  let next = last
  for (const { fromBlock, toBlock } of blockRanges(first, last)) {
    expect(toBlock).toBe(next)
    expect(toBlock - fromBlock).toBeLessThan(10_000n)
    next = fromBlock - 1n
  }
  expect(next).toBe(first - 1n)
})

test("the first release's cursor, with a place for each protocol, goes on", async () => {
  const { messages } = await listMessages(devnet.clients, { limit: 100 })
  const rest = messages.filter(({ id }) => sent.slice(2).includes(id))
  const places = rest
    .toReversed()
    .map(({ sourceChainId, protocol, blockNumber, id }) => [
      `${sourceChainId}/${protocol === 'yar' ? 0 : 1}`,
      { blockNumber, id },
    ])
  expect((await pages({ cursor: Object.fromEntries(places) })).flat()).toEqual(sent.slice(2))
})
