import { once } from 'node:events'
import { request as httpRequest } from 'node:http'
import { text } from 'node:stream/consumers'
import fc from 'fast-check'
import { afterAll, describe, expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { limits } from '../../chain/limits.ts'
import { createDevnet } from '../../devnet/node.ts'
import { routesOf } from '../serve/serve.ts'
import { startServer } from './server.ts'

const devnet = await createDevnet({ chains: { alpha: {} } })
const loopback = { host: '127.0.0.1', port: 0 }
const server = await startServer(routesOf(devnet), loopback)
afterAll(() => server.close().then(devnet.close))

const alphaUrl = `${server.url}/31401`
const call = (method, params = [], id = 1) => ({ jsonrpc: '2.0', id, method, params })
const mine = call('evm_mine')
const height = () => devnet.client(31401).getBlockNumber({ cacheTime: 0 })

async function send(body, { url = alphaUrl, method = 'POST', headers = {} } = {}) {
  const raw = typeof body === 'string' || body instanceof Uint8Array
  const request = httpRequest(url, { method, headers }).end(raw ? body : JSON.stringify(body))
  const [response] = await once(request, 'response')
  const answer = await text(response)
  return {
    status: response.statusCode,
    headers: response.headers,
    body: answer && JSON.parse(answer),
  }
}

async function openSocket(headers = {}) {
  const socket = new WebSocket(alphaUrl.replace('http', 'ws'), { headers })
  await once(socket, 'open')
  onTestFinished(() => socket.terminate())
  const notifications = []
  socket.on('message', (data) => {
    const message = JSON.parse(data)
    if (message.method) notifications.push(message.params)
    else socket.emit('reply', message)
  })
  async function ask(request) {
    socket.send(typeof request === 'string' ? request : JSON.stringify(request))
    return (await once(socket, 'reply'))[0]
  }
  return { ask, notifications }
}

describe('JSON-RPC', () => {
  test('a batch is answered in order, with errors in place and no reply to a notification', async () => {
    const before = await height()
    const { body } = await send([
      { jsonrpc: '2.0', method: 'evm_mine' },
      call('eth_blockNumber', [], 'a'),
      7,
      call('eth_nothing', [], 2),
      call('eth_call', [{ data: '0x60aa5f5360015ffd' }], 3),
    ])
    expect(body).toMatchObject([
      { id: 'a', result: `0x${(before + 1n).toString(16)}` },
      { id: null, error: { code: -32600 } },
      { id: 2, error: { code: -32601 } },
      { id: 3, error: { code: 3, data: '0xaa' } },
    ])
  })

  test('the hub is beside the chains, and a wrong path names the right ones', async () => {
    const { body } = await send(call('ismp_queryChain'), { url: `${server.url}/hub/` })
    expect(body.result.stateMachine).toBe('KUSAMA-4009')
    const missing = await send(mine, { url: server.url })
    expect([missing.status, missing.body.error.message]).toEqual([
      404,
      expect.stringContaining('/31401, /31400, /hub'),
    ])
  })

  test('what is too large, too deep or not a POST is refused, and none of it runs', async () => {
    const before = await height()
    const padded = JSON.stringify(mine).padEnd(limits.requestBytes + 1)
    const deep = `{"id":1,"method":"evm_mine","params":${'['.repeat(100_000)}${']'.repeat(100_000)}}`
    expect((await send(padded)).status).toBe(413)
    expect((await send(Array(1001).fill(mine))).body.error.message).toContain('1 to 1000')
    expect((await send(deep)).body.error.code).toBe(-32602)
    expect((await send('', { method: 'GET' })).status).toBe(405)
    expect(await height()).toBe(before)
  })

  test('a number is never rounded, as an id or as a parameter', async () => {
    const address = `0x${'12'.repeat(20)}`
    const setBalance = (amount) =>
      `{"id":9007199254740993,"method":"anvil_setBalance","params":["${address}",${amount}]}`
    const response = await fetch(alphaUrl, { method: 'POST', body: setBalance(10n ** 18n + 1n) })
    expect(await response.text()).toBe('{"jsonrpc":"2.0","id":9007199254740993,"result":null}')
    expect((await send(setBalance('5.00000000000000000001'))).body.error).toEqual({
      code: -32602,
      message: 'The number 5.00000000000000000001 cannot be read without rounding it.',
    })
    expect(await devnet.client(31401).getBalance({ address })).toBe(10n ** 18n + 1n)
  })

  test('calls that wait for a block leave room for the call that mines it', async () => {
    await send(call('evm_setAutomine', [false]))
    onTestFinished(() => send(call('evm_setAutomine', [true])))
    const sends = devnet.accounts.map(({ address }) =>
      send(call('eth_sendTransactionSync', [{ from: address, to: address }])),
    )
    const pooled = async () => Number((await send(call('txpool_status'))).body.result.pending)
    await expect.poll(pooled, { timeout: 20_000 }).toBe(sends.length)
    await send(mine)
    for (const { body } of await Promise.all(sends)) expect(body.result.status).toBe('0x1')
  })

  test('a subscription belongs to its socket, and outlives a reset', async () => {
    const [owner, other] = [await openSocket(), await openSocket()]
    const { result: id } = await owner.ask(call('eth_subscribe', ['newHeads']))
    expect((await other.ask(call('eth_unsubscribe', [id]))).result).toBe(false)
    expect((await send(call('eth_subscribe', ['newHeads']))).body.error.message).toContain(
      'WebSocket',
    )

    await other.ask(call('anvil_reset'))
    await other.ask(mine)
    expect((await owner.ask(call('eth_unsubscribe', [id]))).result).toBe(true)
    await owner.ask(mine)
    expect(owner.notifications).toMatchObject([{ subscription: id, result: { number: '0x1' } }])
    expect(other.notifications).toEqual([])
  })

  test('a damaged request gets a clear refusal, and changes nothing', async () => {
    const [{ address: from }, { address: to }] = devnet.accounts
    const transfer = { from, to, value: '0x1' }
    const whole = JSON.stringify(call('eth_sendTransaction', [transfer]))
    const place = fc.nat(whole.length - 1)
    const notText = fc.jsonValue().filter((value) => typeof value !== 'string' && value !== null)
    const damaged = fc.oneof(
      place.map((at) => whole.slice(0, at)),
      place.map((at) => `${whole.slice(0, at)}\0${whole.slice(at)}`),
      fc.uint8Array({ maxLength: 60 }),
      fc.jsonValue().map((params) => call('eth_sendTransaction', params)),
      fc.jsonValue().map((method) => call(method, [transfer])),
      notText.map((jsonrpc) => ({ ...JSON.parse(whole), jsonrpc })),
      notText.filter((id) => typeof id !== 'number').map((id) => ({ ...JSON.parse(whole), id })),
      fc
        .tuple(fc.constantFrom('from', 'to'), notText)
        .map(([key, value]) => call('eth_sendTransaction', [{ ...transfer, [key]: value }])),
    )
    const socket = await openSocket()
    const before = await devnet.export()
    const property = fc.asyncProperty(damaged, async (request) => {
      const { body } = await send(request)
      for (const { error } of [body].flat()) {
        expect([-32700, -32600, -32601, -32602]).toContain(error.code)
        expect(error.message).toMatch(/^[A-Z"].*\.$/s)
      }
      if (!(request instanceof Uint8Array)) expect(await socket.ask(request)).toEqual(body)
    })
    await fc.assert(property, { seed: 7, numRuns: 400 })
    expect(Buffer.compare(await devnet.export(), before)).toBe(0)
    expect((await send(whole)).body.result).toMatch(/^0x/)
  })
})

// Every request goes to this test's own server. Only the headers name others.
describe('Host and Origin', () => {
  test.each([
    { host: 'rebound.invalid:8545' },
    { host: '127.0.0.1.invalid' },
    { origin: 'https://site.invalid' },
    { origin: 'http://localhost.invalid' },
    { origin: 'null' },
  ])('%o is refused over HTTP and WebSocket', async (headers) => {
    const before = await height()
    const response = await send(mine, { headers })
    expect([response.status, response.body.error.message]).toEqual([
      403,
      expect.stringContaining('--allow-'),
    ])
    expect(response.headers).not.toHaveProperty('access-control-allow-origin')
    await expect(openSocket(headers)).rejects.toThrow('403')
    expect(await height()).toBe(before)
  })

  test.each(['http://localhost:5173', 'http://[::1]:3000', 'chrome-extension://abc'])(
    'a page of %s may call',
    async (origin) => {
      const headers = {
        origin,
        host: 'localhost:8545',
        'access-control-request-headers': 'content-type',
      }
      expect((await send('', { method: 'OPTIONS', headers })).headers).toMatchObject({
        'access-control-allow-origin': origin,
        'access-control-allow-headers': 'content-type',
      })
      expect((await send(call('eth_chainId'), { headers })).body.result).toBe('0x7aa9')
    },
  )

  test('others are let in by name', async () => {
    const allowed = { allowHost: ['Devnet.invalid'], allowOrigin: ['https://site.invalid/'] }
    const open = await startServer(routesOf(devnet), { ...loopback, ...allowed })
    onTestFinished(open.close)
    const statusOf = async (origin) =>
      (
        await send(mine, {
          url: `${open.url}/31401`,
          headers: { host: 'devnet.invalid:80', origin },
        })
      ).status
    expect([
      await statusOf('https://site.invalid'),
      await statusOf('https://other.invalid'),
    ]).toEqual([200, 403])
  })
})
