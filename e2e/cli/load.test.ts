// `serve` in a small heap, under clients that ask much or read nothing.
import { once } from 'node:events'
import { request as httpRequest } from 'node:http'
import { afterAll, afterEach, expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { start } from './command.ts'

const server = start(['serve', '--port', '0', '--json'], {
  env: { NODE_OPTIONS: '--max-old-space-size=512' },
})
afterAll(() => server.stop('SIGKILL'))
const { chains, hub } = JSON.parse((await server.until(/^\{.*\n/m))[0])
const url = chains.alpha.http

const call = (method, params = [], id = 1) => ({ jsonrpc: '2.0', id, method, params })
const many = (count, make) => Array.from({ length: count }, (_, id) => make(id))
const asText = (body) => (typeof body === 'string' ? body : JSON.stringify(body))
const post = async (body, to = url) =>
  (await fetch(to, { method: 'POST', body: asText(body) })).json()

/** Its code returns 2,000,000 bytes, which are twice as many in hex. */
const large = (id) => call('eth_call', [{ to: `0x${'22'.repeat(20)}` }], id)
await post(call('anvil_setCode', [`0x${'22'.repeat(20)}`, '0x621e84805ff3']))
const outcomeOf = ({ result, error }) => result?.length ?? error.code

async function openSocket() {
  const socket = new WebSocket(url.replace('http', 'ws'))
  await once(socket, 'open')
  onTestFinished(() => socket.terminate())
  return socket
}
async function ask(socket, body) {
  socket.send(asText(body))
  return JSON.parse((await once(socket, 'message'))[0])
}

afterEach(async () => expect((await post(call('eth_chainId'))).result).toBe('0x7aa9'))

test.each([
  ['HTTP', (batch) => post(batch)],
  ['WebSocket', async (batch) => ask(await openSocket(), batch)],
])('over %s, a batch gets -32005 past 100 MB of answer, and runs no further', async (_, send) => {
  const before = await post(call('eth_blockNumber'))
  const replies = await send([...many(200, large), call('evm_mine', [], 200)])
  expect(replies.map(outcomeOf)).toEqual([...many(24, () => 4_000_002), ...many(177, () => -32005)])
  expect(replies.map(({ id }) => id)).toEqual(many(201, (id) => id))
  expect(replies[24].error.message).toMatch(/100000000 bytes.*request ran/)
  expect(replies[25].error.message).toContain('did not run')
  expect(await post(call('eth_blockNumber'))).toEqual(before)
})

test('a socket that reads late gets every answer, and holds nobody up meanwhile', async () => {
  const socket = await openSocket()
  const outcomes = []
  socket.on('message', (data) => outcomes.push(outcomeOf(JSON.parse(data))))
  socket.pause()
  for (const request of many(70, large)) socket.send(asText(request))
  expect(outcomeOf(await post(large(0)))).toBe(4_000_002)
  socket.resume()
  await expect.poll(() => outcomes, { timeout: 100_000 }).toEqual(many(70, () => 4_000_002))
})

test('answers that nobody reads are held up to a limit, and let go with their connections', async () => {
  const requests = many(3, () => httpRequest(url, { method: 'POST', agent: false }))
  for (const request of requests) {
    const [response] = await once(request.end(asText(many(24, large))), 'response')
    response.on('error', () => {})
  }
  expect((await post(large(0))).error.message).toContain('not read yet')
  expect((await post(call('eth_chainId'))).result).toBe('0x7aa9')
  for (const request of requests) request.destroy()
  await expect
    .poll(async () => outcomeOf(await post(large(0))), { timeout: 60_000 })
    .toBe(4_000_002)
})

test('a subscriber that reads nothing is dropped', async () => {
  const socket = await openSocket()
  const subscriptions = await ask(
    socket,
    many(100, (id) => call('eth_subscribe', ['logs', {}], id)),
  )
  expect(subscriptions.at(-1).result).toMatch(/^0x/)
  let heard = 0
  socket.on('message', () => heard++).pause()
  const [from] = (await post(call('eth_accounts'))).result
  // It logs 1,000,000 bytes.
  const sent = await post(call('eth_sendTransaction', [{ from, data: '0x620f42405fa0' }]))
  expect(sent.result).toMatch(/^0x/)
  socket.resume()
  await once(socket, 'close')
  expect(heard).toBeLessThan(100)
})

test('JSON that is small as text and large as values is refused, on any path', async () => {
  const padded = (count) => `{"id":1,"method":"none","params":[${'{},'.repeat(count)}{}]}`
  for (const to of [url, hub.http])
    expect((await post(padded(5_000_000), to)).error).toEqual({
      code: -32005,
      message: 'The request is too large. It has over 500000 values.',
    })
  const replies = await Promise.all(many(30, () => post(padded(240_000))))
  for (const { error } of replies) expect([-32601, -32005]).toContain(error.code)
})
