import { QueryClient } from '@tanstack/query-core'
import { afterAll, expect, test } from 'vitest'
import { walletOf } from '../../e2e/support/devnet.ts'
import { withLongHistory } from '../../e2e/support/longHistory.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import {
  dispatchPost,
  getMessage,
  getMessages,
  listMessages,
  sendYarTx,
  waitForMessage,
} from '../index.ts'
import { getMessageStatusQueryOptions } from '../query/index.ts'

const devnet = await createDevnet({ chains: { alpha: {} } })
afterAll(() => devnet.close())
await devnet.relayers.pause()
const { alpha, yar } = devnet.chains
const to = devnet.accounts[1].address

/** Newest first. */
const sent = []
for (const [from, targetChain] of [
  [alpha, yar],
  [yar, alpha],
  [alpha, yar],
]) {
  const wallet = walletOf(devnet, from)
  sent.unshift(await sendYarTx(wallet, { targetChain, target: to }))
  sent.unshift(await dispatchPost(wallet, { targetChain, to, body: '0x' }))
  await devnet.increaseTime(10)
  await devnet.provider(from.id).request({ method: 'anvil_mine', params: [7] })
}
const idsOf = (messages) => messages.map(({ id }) => id)
const oldest = sent.at(-1)

/** Only Alpha has a long history. */
function network(options) {
  const long = withLongHistory(devnet.client(alpha.id), options)
  return { long, clients: [long, ...devnet.clients] }
}

async function allPages(clients, parameters) {
  const page = await listMessages(clients, parameters)
  const { cursor } = page
  return [page, ...(cursor ? await allPages(clients, { ...parameters, cursor }) : [])]
}

test('a page of a long chain is bounded, says so, and its cursors lead to every message', async () => {
  const { long, clients } = network()
  const first = await listMessages(clients)
  expect(first).toMatchObject({ messages: [], isCutShort: true })
  expect(long.logQueries).toBeLessThanOrEqual(15)

  const pages = await allPages(clients, { cursor: first.cursor })
  expect(idsOf(pages.flatMap(({ messages }) => messages))).toEqual(idsOf(sent))
  expect(pages.at(-1).isCutShort).toBeUndefined()
  const whole = await listMessages(clients, { maxBlocks: Infinity })
  expect([idsOf(whole.messages), whole.cursor]).toEqual([idsOf(sent), undefined])
})

test.each([1, 2n, 5])('with `maxBlocks: %s` the order across chains holds', async (maxBlocks) => {
  const pages = await allPages(devnet.clients, { maxBlocks, limit: 2 })
  expect(idsOf(pages.flatMap(({ messages }) => messages))).toEqual(idsOf(sent))
  for (const { messages, isCutShort } of pages.slice(0, -1))
    expect(!!isCutShort).toBe(messages.length < 2)
})

test('a bounded search says where to go on, and only a whole one says "not found"', async () => {
  const { long, clients } = network()
  const search = (id, cursor) =>
    getMessage(clients, { id, cursor, maxBlocks: 2_000_000 }).catch((error) => error)
  const { name, cursor } = await search(oldest.id)
  expect(name).toBe('MessageSearchLimitError')
  expect(long.logQueries).toBeLessThan(210)
  expect(await search(oldest.id, cursor)).toEqual(oldest)
  expect(await getMessage(clients, { id: oldest.id })).toEqual(oldest)

  const absent = getMessage(devnet.clients, { id: oldest.transactionHash, maxBlocks: 1000 })
  await expect(absent).rejects.toMatchObject({ name: 'MessageNotFoundError' })
})

test.each([
  ['listMessages', (clients, signal) => listMessages(clients, { signal })],
  ['getMessage', (clients, signal) => getMessage(clients, { id: oldest.id, signal })],
  ['waitForMessage', (clients, signal) => waitForMessage(clients, { id: oldest.id, signal })],
])('%s stops on its signal, even inside a range that the node splits', async (_, run) => {
  const controller = new AbortController()
  const onQuery = (count) => count === 30 && controller.abort(new Error('enough'))
  const { long, clients } = network({ widestRange: 100, onQuery })
  await expect(run(clients, controller.signal)).rejects.toThrow('enough')
  await new Promise((resolve) => setTimeout(resolve))
  expect(long.logQueries).toBe(30)
})

test('a query by id searches once', async () => {
  const { long, clients } = network()
  const options = getMessageStatusQueryOptions(clients, { id: oldest.id })
  const queryClient = new QueryClient()
  const status = await queryClient.fetchQuery(options)
  const before = long.logQueries
  expect(await queryClient.fetchQuery(options)).toEqual(status)
  expect(long.logQueries).toBe(before)
  queryClient.clear()
})

test.each([
  { maxBlocks: 0 },
  { maxBlocks: 1.5 },
  { maxBlocks: Number.NaN },
  { maxBlocks: '5' },
  { cursor: { [alpha.id]: { blockNumber: '5' } } },
  { cursor: 'next' },
])('%o is refused', async (parameters) => {
  for (const search of [listMessages, getMessage])
    await expect(search(devnet.clients, { id: oldest.id, ...parameters })).rejects.toMatchObject({
      name: 'InvalidArgumentError',
    })
})

test('a signal that has fired stops a call at once', async () => {
  const parameters = { hash: oldest.transactionHash, signal: AbortSignal.abort(new Error('late')) }
  await expect(getMessages(devnet.clients, parameters)).rejects.toThrow('late')
})
