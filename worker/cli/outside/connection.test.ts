import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, onTestFinished, test, vi } from 'vitest'
import { findRevertData } from '../../../sdk/actions/decodeRevert.ts'
import { Connection, waitingOut } from './connection.ts'
import { clientOf } from './outsideChain.ts'
import { post } from './post.ts'

const blockNumber = { method: 'eth_blockNumber' }
const reply =
  (body, status = 200, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body))
const failure = (code, message, more = {}) => reply({ error: { code, message, ...more } })

/** A node on loopback that answers as `node.answer` does. */
async function startNode(answer) {
  const node = { answer, requests: [] }
  const server = createServer((request, response) => {
    node.requests.push(request)
    node.answer(response)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  node.url = new URL(
    `http://me:p%40ssword@127.0.0.1:${server.address().port}/v3/pathkey?key=querykey`,
  )
  return node
}

function optionsOf(timeout = 60) {
  const controller = new AbortController()
  onTestFinished(() => controller.abort())
  return { name: 'The node', timeout, signal: controller.signal }
}

const connect = (nodes, check = (request) => request(blockNumber)) =>
  new Connection({ ...optionsOf(), urls: nodes.map(({ url }) => url), check })

test.each([
  [failure(-32000, 'header not found'), 'lacks a block that we need'],
  [failure(-32000, 'missing trie node 00ff'), 'use an archive node'],
  [failure(-32603, 'Internal server error'), 'had an internal error'],
  [failure(-32000, 'request timed out'), 'took it too long'],
  [reply({ error: 'slow down' }, 429), 'is limiting our requests'],
  [reply('<html>Gateway Time-out</html>', 504), 'answered with a web page (HTTP 504)'],
  [reply('invalid key pathkey', 401), 'refused us (HTTP 401)'],
  [reply('', 307, { location: '/elsewhere' }), 'has moved (HTTP 307)'],
  [reply(''), 'answered with nothing (HTTP 200)'],
  [reply({ result: null }), 'gave an empty reply to eth_blockNumber'],
  [reply({ result: '0x1', error: { code: -1, message: 'x' } }), 'both a result and an error'],
  [(response) => response.destroy(), 'cannot be reached'],
  [(response) => response.write('{"result":', () => response.destroy()), 'cannot be reached'],
])('fault %# is put in plain words, with no secret of the URL', async (answer, words) => {
  const node = await startNode(answer)
  const error = await post(node.url, blockNumber, optionsOf()).catch((thrown) => thrown)
  expect(error.shortMessage).toContain(`The node (${node.url.origin}) `)
  expect(error.shortMessage).toContain(words)
  expect(error.stack).not.toMatch(/ssword|pathkey|querykey/)
  expect(node.requests).toHaveLength(1)
})

test("the hub's refusal of a message that timed out is an answer", async () => {
  const { url } = await startNode(failure(-32000, 'the request has timed out'))
  await expect(post(url, { method: 'ismp_handleUnsigned' }, optionsOf())).rejects.toMatchObject({
    code: -32000,
  })
})

test.each([
  ['never answers', () => {}],
  ['stops in mid-answer', (response) => response.write('{')],
])('a node that %s is given up on', async (_, answer) => {
  const { url } = await startNode(answer)
  await expect(post(url, blockNumber, optionsOf(0.05))).rejects.toThrow(
    'did not answer within 0.05 s',
  )
})

test('the secrets of a URL reach the node, and are struck from what it says', async () => {
  const node = await startNode(
    failure(-32001, 'no plan for pathkey, querykey or p@ssword\u001b[2J'),
  )
  await expect(post(node.url, blockNumber, optionsOf())).rejects.toMatchObject({
    code: -32001,
    message: 'no plan for ***, *** or ***\uFFFD[2J',
  })
  expect(node.requests[0].url).toBe('/v3/pathkey?key=querykey')
  expect(node.requests[0].headers.authorization).toBe(`Basic ${btoa('me:p@ssword')}`)
})

test('a revert is an answer, even beside a result, and an internal error is never taken for one', async () => {
  const node = await startNode(
    reply({ result: '0x', error: { code: 3, message: 'execution reverted', data: '0x1234' } }),
  )
  const client = clientOf(connect([node], async () => {}).request)
  const revertData = () => client.call({ to: `0x${'11'.repeat(20)}` }).catch(findRevertData)
  expect([await revertData(), node.requests.length]).toEqual(['0x1234', 1])
  node.answer = failure(-32603, 'internal error', { data: '0x' })
  expect(await revertData()).toBeUndefined()
})

test('during an outage requests fail without reaching the node, and afterwards they pass', async () => {
  const node = await startNode(reply({ result: '0x1', error: null }))
  const connection = connect([node])
  expect(await connection.request(blockNumber)).toBe('0x1')

  node.answer = reply('<html>', 502)
  await expect(connection.request(blockNumber)).rejects.toThrow('HTTP 502')
  const asked = node.requests.length
  await Promise.allSettled(Array.from({ length: 50 }, () => connection.request(blockNumber)))
  expect([node.requests.length, connection.outage]).toEqual([asked, expect.stringContaining('502')])

  node.answer = reply({ result: '0x2' })
  await vi.waitFor(async () => expect(await connection.request(blockNumber)).toBe('0x2'), 60_000)
})

test('the next URL takes over, but only if its node passes the check', async () => {
  const nodes = await Promise.all(
    ['0x1', '0xbad', '0x3'].map((result) => startNode(reply({ result }))),
  )
  const connection = connect(nodes, async (request) =>
    expect(await request(blockNumber)).not.toBe('0xbad'),
  )
  expect(await connection.request(blockNumber)).toBe('0x1')
  nodes[0].answer = (response) => response.destroy()
  await vi.waitFor(async () => expect(await connection.request(blockNumber)).toBe('0x3'), 60_000)
})

test('an error in unknown words is believed only if it is repeated', async () => {
  const refuse = failure(-32011, 'no backends available for method')
  const node = await startNode((response) =>
    (node.requests.length === 3 ? reply({ result: '0x1' }) : refuse)(response),
  )
  const { request } = connect([node], async () => {})
  expect(await request(blockNumber)).toBe('0x1')
  await expect(request(blockNumber)).rejects.toMatchObject({ code: -32011 })
})

test('a command waits out an outage, but not that of a node that never answered', async () => {
  const node = await startNode(reply('<html>', 502))
  const connection = connect([node])
  const request = waitingOut(60, optionsOf().signal, connection.request)
  await expect(request(blockNumber)).rejects.toThrow('HTTP 502')
  node.answer = reply({ result: '0x1' })
  await vi.waitFor(() => request(blockNumber), 60_000)

  node.answer = reply('<html>', 502)
  const waiting = request(blockNumber)
  await vi.waitFor(() => expect(connection.outage).toContain('502'), 60_000)
  node.answer = reply({ result: '0x2' })
  expect(await waiting).toBe('0x2')
})
