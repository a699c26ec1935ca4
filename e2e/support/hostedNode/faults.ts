export const json = (response, body, status = 200) =>
  response
    .writeHead(status, { 'content-type': 'application/json' })
    .end(JSON.stringify(Array.isArray(body) ? body : { jsonrpc: '2.0', ...body }))

export const failure =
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
