import { createPublicClient, custom } from 'viem'
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { walletOf } from '../../e2e/support/devnet.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { getMessage, getMessages, sendYarTx, waitForMessage, watchMessage } from '../index.ts'

const devnet = await createDevnet({ chains: { alpha: {} } })
const { alpha, yar } = devnet.chains
const { clients } = devnet
afterAll(() => devnet.close())

const target = '0x00000000000000000000000000000000000b0b00'
const send = () => sendYarTx(walletOf(devnet, alpha), { targetChain: yar, target, value: 1n })
const statuses = ['SOURCE', 'SOURCE_FINALIZED', 'WAIT_FOR_PAY', 'IN_PROGRESS', 'COMPLETED']

beforeEach(() => devnet.relayers.pause())

test('reports every status in order, even when asked by id after the end', async () => {
  const { id } = await send()
  await devnet.relayers.resume()
  await devnet.settle()

  const seen = []
  const last = await waitForMessage(clients, { id, onStatus: (status) => seen.push(status) })
  expect(seen.map(({ status }) => status)).toEqual(statuses)
  expect(seen.map(({ steps }) => steps.length)).toEqual([1, 2, 3, 4, 5])
  expect(seen.filter(({ outcome }) => outcome !== 'pending')).toEqual([last])
})

test('polls clients that have no events, and outlasts failed reads', async () => {
  let failuresLeft = 3
  const plain = [alpha, yar].map((chain) => {
    const request = (args) =>
      failuresLeft-- > 0
        ? Promise.reject(new Error('hiccup'))
        : devnet.provider(chain.id).request(args)
    const transport = custom({ request }, { retryCount: 0 })
    return createPublicClient({ chain, transport, pollingInterval: 20 })
  })
  const waiting = waitForMessage(plain, { message: await send() })
  await devnet.relayers.resume()
  expect((await waiting).outcome).toBe('delivered')
  expect(failuresLeft).toBeLessThan(0)
})

test('ends on its signal, on its timeout with what it waits for, and on a throwing listener', async () => {
  const message = await send()
  const controller = new AbortController()
  const onStatus = () => controller.abort(new Error('enough'))
  const { signal } = controller
  await expect(waitForMessage(clients, { message, signal, onStatus })).rejects.toThrow('enough')

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => void vi.useRealTimers())
  const letTimePass = () => vi.advanceTimersByTime(3000)
  await expect(
    waitForMessage(clients, { message, timeout: 3000, onStatus: letTimePass }),
  ).rejects.toThrow(/Gave up waiting.*Waiting for block/s)
  const throwing = () => JSON.parse('not json')
  await expect(waitForMessage(clients, { message, onStatus: throwing })).rejects.toThrow(
    SyntaxError,
  )
})

test('a revert takes the message from its watchers and its waiters', async () => {
  const snapshot = await devnet.snapshot()
  const message = await send()
  const seen = []
  const stop = watchMessage(clients, { message, onStatus: ({ status }) => seen.push(status) })
  const waiting = waitForMessage(clients, { message }).catch((error) => error.name)
  await expect.poll(() => seen).toEqual(['SOURCE'])

  await devnet.revert(snapshot)
  expect(await waiting).toBe('MessageDroppedError')
  await expect.poll(() => seen).toEqual(['SOURCE', 'UNKNOWN'])
  stop()
  await expect(getMessage(clients, message)).rejects.toMatchObject({ name: 'MessageNotFoundError' })
})

test('names what is wrong with its input', async () => {
  const message = await send()
  await expect(waitForMessage([], { message })).rejects.toThrow('no client for chain 31401')
  await expect(waitForMessage(clients, { id: '0x12' })).rejects.toThrow('Invalid `id`')
  await expect(waitForMessage(clients, { message: message.id })).rejects.toThrow(
    'Invalid `message`',
  )
  await expect(getMessages(clients, { hash: message.id })).rejects.toThrow('holds the transaction')
  const hash = message.transactionHash
  await expect(waitForMessage(clients, { hash })).rejects.toThrow('call `getMessages` first')
  await expect(waitForMessage(clients, { id: hash })).rejects.toThrow('goes to `getMessages`')
  await expect(waitForMessage(devnet, { message })).rejects.toThrow('Invalid `clients`')
  await expect(getMessages(clients[0], { hash })).rejects.toThrow('Invalid `clients`')
  expect(() => watchMessage(devnet, { message })).toThrow('Invalid `clients`')
  expect(() => devnet.provider(alpha)).toThrow("Expected a chain's `id`")
})

test('says what the message waits for when Node has nothing left to do', async () => {
  const before = process.listeners('beforeExit')
  const runDry = () => process.listeners('beforeExit').find((one) => !before.includes(one))(0)
  await expect(
    waitForMessage(clients, { message: await send(), onStatus: runDry }),
  ).rejects.toThrow(/Gave up waiting.*Waiting for block/s)
  expect(process.listeners('beforeExit')).toEqual(before)
})

test('closing the devnet ends a wait', async () => {
  const waiting = waitForMessage(clients, { message: await send() }).catch((error) => error)
  await devnet.close()
  expect((await waiting).message).toContain('The devnet is closed')
})
