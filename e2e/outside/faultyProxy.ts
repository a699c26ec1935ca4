import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { postText } from '../../worker/cli/outside/postText.ts'

const json = (response, body, status = 200) =>
  response.writeHead(status).end(JSON.stringify({ jsonrpc: '2.0', ...body }))
const failure =
  (code, message, status) =>
  (response, { id }) =>
    json(response, { id, error: { code, message } }, status)

/** Each takes the response, the request, and the function that passes the request on. */
export const faults = {
  headerNotFound: failure(-32000, 'header not found'),
  missingTrieNode: failure(-32000, 'missing trie node 5f2c (path ) state 0x5f2c is not available'),
  internalError: failure(-32603, 'Internal server error', 500),
  rateLimit: failure(-32005, 'Too many requests', 429),
  html504: (response) => response.writeHead(504).end('<html><h1>504 Gateway Time-out</h1></html>'),
  emptyBody: (response) => response.end(),
  emptyResult: (response, { id, method }) =>
    json(response, { id, result: method === 'eth_call' ? '0x' : undefined }),
  resultAndError: (response, { id }) =>
    json(response, { id, result: '0x0', error: { code: -32000, message: 'upstream failed' } }),
  lostAnswer: (response, _, forward) => forward().then(() => response.destroy()),
}

export const hang = () => {}

const widestRange = 5

/**
 * Stands before a node, which it leaves without tracing and with a limit on log queries.
 * `proxy.choose(request, path)` may return a fault, to answer in the node's place.
 */
export async function startProxy(target) {
  const proxy = { choose: () => undefined, seen: new Set(), refusedRanges: 0 }
  const call = async (request) => JSON.parse((await postText(target, JSON.stringify(request))).body)
  async function isTooWide({ method, params }) {
    if (method !== 'eth_getLogs') return false
    const { fromBlock, toBlock } = params[0]
    const last = toBlock?.startsWith('0x')
      ? toBlock
      : (await call({ jsonrpc: '2.0', id: 1, method: 'eth_blockNumber' })).result
    return Number(last) - Number(fromBlock) >= widestRange
  }
  async function serve(incoming, response) {
    const request = JSON.parse(await text(incoming))
    proxy.seen.add(request.method)
    const fault = proxy.choose(request, incoming.url)
    if (fault) return fault(response, request, () => call(request))
    if (/^(debug|trace)_/.test(request.method))
      return failure(-32601, 'method not allowed', 403)(response, request)
    if (!(await isTooWide(request))) return json(response, await call(request))
    proxy.refusedRanges++
    return failure(-32602, 'query exceeds max block range')(response, request)
  }
  const server = createServer((incoming, response) =>
    serve(incoming, response).catch(() => response.destroy()),
  )
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const url = `http://127.0.0.1:${server.address().port}`
  return Object.assign(proxy, { url, stop: () => server.close().closeAllConnections() })
}
