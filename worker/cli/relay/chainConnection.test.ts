import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { toHex } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { createMemoryStore } from '../../store/memoryStore.ts'
import { connectChain } from './chainConnection.ts'

const blockNumber = { method: 'eth_blockNumber' }

/** A node on loopback, whose `id`, `head` and `isDown` a test may change. */
async function startNode(id, head) {
  const node = { id, head, isDown: false }
  const server = createServer(async (request, response) => {
    const { method } = await json(request)
    const results = {
      eth_chainId: toHex(node.id),
      eth_blockNumber: toHex(node.head),
      eth_getBlockByNumber: { hash: toHex(1, { size: 32 }) },
    }
    response.writeHead(node.isDown ? 502 : 200).end(JSON.stringify({ result: results[method] }))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return Object.assign(node, { url: new URL(`http://127.0.0.1:${server.address().port}`) })
}

function connect({ url }) {
  const stop = new AbortController()
  onTestFinished(() => stop.abort())
  return connectChain(
    { key: 'one', id: 901, urls: [url], finalityDepth: 2, contracts: {} },
    { store: createMemoryStore(), timeout: 60, signal: stop.signal },
  )
}

test('a node of another chain is not used until it is right', async () => {
  const node = await startNode(902, 10)
  const connection = connect(node)
  await expect(connection.request(blockNumber)).rejects.toThrow(
    'serves chain 902, but the config says EVM-901',
  )
  node.id = 901
  await expect.poll(() => connection.outage).toBeUndefined()
})

test('a node that comes back behind is not used until it has caught up', async () => {
  const node = await startNode(901, 100)
  const connection = connect(node)
  expect(await connection.request(blockNumber)).toBe(toHex(100))

  Object.assign(node, { isDown: true, head: 90 })
  await expect(connection.request(blockNumber)).rejects.toThrow('HTTP 502')
  node.isDown = false
  await expect.poll(() => connection.outage).toContain('is 10 blocks behind')

  node.head = 99
  await expect.poll(() => connection.outage).toBeUndefined()
})
