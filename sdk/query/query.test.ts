import {
  dehydrate,
  InfiniteQueryObserver,
  MutationObserver,
  onlineManager,
  QueryClient,
  QueryObserver,
} from '@tanstack/query-core'
import { afterAll, expect, onTestFinished, test, vi } from 'vitest'
import { walletOf } from '../../e2e/support/devnet.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { quoteGet, quotePost, storageSlotKey } from '../index.ts'
import * as options from './index.ts'

const devnet = await createDevnet()
afterAll(() => devnet.close())
const { clients } = devnet
const { alpha, beta } = devnet.chains
const wallet = walletOf(devnet, alpha)
const target = devnet.accounts[1].address
const transfer = { targetChain: beta, target, value: 1n }
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 })

// Every test here runs offline, where TanStack Query pauses by default.
onlineManager.setOnline(false)

function watched(network = clients) {
  const queryClient = new QueryClient()
  onTestFinished(options.watchQueries(network, queryClient))
  const mount = (queryOptions, Observer = QueryObserver) => {
    const observer = new Observer(queryClient, queryOptions)
    onTestFinished(observer.subscribe(() => {}))
    return observer
  }
  const mutate = (mutation, variables) =>
    new MutationObserver(queryClient, mutation).mutate(variables)
  return { queryClient, mount, mutate }
}

test('status, history and balances follow a send, and then its revert', async () => {
  const { mount, mutate } = watched()
  const snapshot = await devnet.snapshot()
  const balances = mount(options.getBalancesQueryOptions(clients, { address: target }))
  const history = mount(options.listMessagesQueryOptions(clients), InfiniteQueryObserver)
  const coin = await devnet.client(beta.id).getBalance({ address: target })
  const message = await mutate(options.sendYarTxMutationOptions(wallet), transfer)
  const status = mount(options.getMessageStatusQueryOptions(clients, { message }))
  const seen = () => [
    status.getCurrentResult().data?.outcome,
    history.getCurrentResult().data?.pages[0].messages.length,
    balances.getCurrentResult().data?.chains[beta.id].coin,
  ]
  await eventually(() => expect(seen()).toEqual(['delivered', 1, coin + 1n]))
  await devnet.revert(snapshot)
  await eventually(() => expect(seen()).toEqual(['unknown', 0, coin]))
})

test('a reorg takes a message out of mounted queries', async () => {
  const { mount, mutate } = watched()
  await devnet.relayers.pause()
  onTestFinished(() => devnet.relayers.resume())
  const message = await mutate(options.dispatchPostMutationOptions(wallet), {
    targetChain: beta,
    to: target,
    body: '0x',
  })
  const status = mount(options.getMessageStatusQueryOptions(clients, { message }))
  await eventually(() => expect(status.getCurrentResult().data?.status).toBe('SOURCE'))
  await devnet.provider(alpha.id).request({ method: 'anvil_reorg', params: [1, []] })
  await eventually(() => expect(status.getCurrentResult().data?.outcome).toBe('unknown'))
})

test('quotes wait for their inputs, and then equal those of the actions', async () => {
  const { queryClient } = watched()
  const post = { targetChain: beta, to: target, body: '0x1234', fee: 5n }
  const get = { targetChain: beta, keys: [storageSlotKey({ address: target, slot: 0n })] }
  const incomplete = [
    options.quoteYarTxQueryOptions(wallet, { targetChain: beta }),
    options.quoteYarTxQueryOptions(devnet.client(alpha.id), transfer),
    options.quotePostQueryOptions(wallet, { ...post, body: undefined }),
    options.quoteGetQueryOptions(wallet, { targetChain: beta }),
    options.getMessageStatusQueryOptions(clients, {}),
    options.getBalancesQueryOptions(clients, {}),
  ]
  expect(incomplete.filter(({ enabled }) => enabled)).toEqual([])

  const complete = [
    options.quoteYarTxQueryOptions(wallet, transfer),
    options.quotePostQueryOptions(wallet, post),
    options.quoteGetQueryOptions(wallet, get),
  ]
  expect(complete.filter(({ enabled }) => !enabled)).toEqual([])
  expect(await Promise.all(complete.map((one) => queryClient.fetchQuery(one)))).toMatchObject([
    { yarTx: { target, value: 1n } },
    await quotePost(wallet, post),
    await quoteGet(wallet, get),
  ])
  const keys = dehydrate(queryClient).queries.map(({ queryKey }) => queryKey)
  expect(JSON.parse(JSON.stringify(keys))).toEqual(complete.map(({ queryKey }) => queryKey))
})

test('keys tell inputs apart, and ignore how a chain or the clients are given', () => {
  const keyOf = (parameters, client = wallet) =>
    options.quoteYarTxQueryOptions(client, { ...transfer, ...parameters }).queryKey
  expect(keyOf({ targetChain: beta.id, clients })).toEqual(keyOf({}))
  expect(keyOf({ value: 2n })).not.toEqual(keyOf({}))
  expect(keyOf({}, walletOf(devnet, devnet.chains.gamma))).not.toEqual(keyOf({}))
  expect(keyOf({}, walletOf(devnet, alpha, devnet.accounts[2]))).not.toEqual(keyOf({}))
})

test('a send for another chain than the wallet is on is refused', async () => {
  const send = watched().mutate(options.sendYarTxMutationOptions(wallet), {
    ...transfer,
    chainId: devnet.chains.gamma.id,
  })
  await expect(send).rejects.toThrow('the wallet is on chain 31401')
})

test('changes during a read cost one more read, and never cancel it', async () => {
  let announce
  const watchChanges = (listener) => {
    announce = listener
    return () => {}
  }
  const reads = []
  const read = () => new Promise((resolve) => reads.push(resolve))
  const query = watched([{ transport: { watchChanges } }]).mount(
    options.networkQueryOptions({ name: 'slow', read }),
  )
  for (let change = 0; change < 5; change++) announce()
  await Promise.resolve()
  reads[0]('old')
  await eventually(() => expect(reads).toHaveLength(2))
  expect(query.getCurrentResult().data).toBe('old')
  reads[1]('new')
  await eventually(() =>
    expect(query.getCurrentResult()).toMatchObject({ data: 'new', isFetching: false }),
  )
  expect(reads).toHaveLength(2)
})
