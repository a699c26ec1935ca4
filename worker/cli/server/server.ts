import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import { type AddressInfo, isIPv6 } from 'node:net'
import { WebSocketServer } from 'ws'
import { limits } from '../../chain/limits.ts'
import { rpcErrorCodes } from '../../rpc/errors.ts'
import type { RpcHandler } from '../../rpc/handler.ts'
import { reasonOf } from '../files.ts'
import { isLoopback } from '../urls.ts'
import { type AccessOptions, findRefusal } from './access.ts'
import { type Capacity, createCapacity, type Lease, serverLimits } from './capacity.ts'
import { answerMessage, busy, type Exchange, refusal } from './jsonRpc.ts'
import { serveSocket } from './socket.ts'

export type ServerOptions = AccessOptions & { host: string; port: number }
export type Server = { url: string; isLoopback: boolean; close(): Promise<void> }

/** By path, without its slash. */
export type Routes = ReadonlyMap<string, RpcHandler>

type Admission = { handler: RpcHandler } | { status: number; reason: string }

/** Serves JSON-RPC over HTTP and WebSocket, on one port. */
export async function startServer(routes: Routes, options: ServerOptions): Promise<Server> {
  const capacity = createCapacity()
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: limits.requestBytes,
    verifyClient: ({ req }, done) => {
      const admission = admit(req, routes, options)
      if ('handler' in admission) done(true)
      else done(false, admission.status, admission.reason)
    },
  })
  const server = createServer((request, response) => {
    // It fails if the client goes away.
    serveHttp(request, response, admit(request, routes, options), capacity).catch(() =>
      response.destroy(),
    )
  })
  server.on('upgrade', (request, socket, head) =>
    sockets.handleUpgrade(request, socket, head, (webSocket) => {
      const handler = routes.get(pathOf(request))
      if (handler) serveSocket(webSocket, handler, capacity)
    }),
  )
  // Clients reuse a connection that a shorter wait would close under them.
  server.keepAliveTimeout = 120_000

  const { host, port } = options
  await once(server.listen(port, host), 'listening').catch((cause: unknown) => {
    const advice = 'Choose another --port or --host.'
    throw new Error(`Cannot listen on port ${port} of ${host}: ${reasonOf(cause)}. ${advice}`)
  })
  const url = urlOf(server.address() as AddressInfo)
  const isEverywhere = ['0.0.0.0', '[::]'].includes(url.hostname)
  return {
    url: isEverywhere ? `http://127.0.0.1:${url.port}` : url.origin,
    isLoopback: isLoopback(url),
    async close() {
      for (const socket of sockets.clients) socket.terminate()
      server.close().closeAllConnections()
      await once(server, 'close')
    },
  }
}

function urlOf({ address, port }: AddressInfo): URL {
  return new URL(`http://${isIPv6(address) ? `[${address}]` : address}:${port}`)
}

function pathOf({ url = '' }: IncomingMessage): string {
  return url.replace(/\?.*/, '').replace(/^\/|\/$/g, '')
}

function admit(request: IncomingMessage, routes: Routes, access: AccessOptions): Admission {
  const reason = findRefusal(request.headers, access)
  if (reason) return { status: 403, reason }
  const handler = routes.get(pathOf(request))
  if (handler) return { handler }
  const paths = [...routes.keys()].map((path) => `/${path}`).join(', ')
  return { status: 404, reason: `Nothing is served at this path. Use one of ${paths}.` }
}

async function serveHttp(
  request: IncomingMessage,
  response: ServerResponse,
  admission: Admission,
  capacity: Capacity,
): Promise<void> {
  const send = (status: number, body?: Buffer): void =>
    void response.writeHead(status, body ? { 'content-type': 'application/json' } : {}).end(body)
  if ('reason' in admission) return send(admission.status, refusal(admission.reason))

  const { origin, 'access-control-request-headers': wanted = '' } = request.headers
  response.setHeader('vary', 'origin').setHeader('allow', 'POST, OPTIONS')
  if (origin) response.setHeader('access-control-allow-origin', origin)
  if (request.method === 'OPTIONS') {
    response.setHeader('access-control-allow-headers', wanted)
    response.setHeader('access-control-allow-private-network', 'true')
    response.setHeader('access-control-max-age', 600)
    return send(204)
  }
  if (request.method !== 'POST') return send(405, refusal('Send JSON-RPC by POST or WebSocket.'))

  const [held, answer] = [capacity.requests.lease(), capacity.answers.lease()]
  try {
    const body = await readBody(request, held)
    if (body === 'too large')
      return send(413, refusal(`The request is over the limit of ${limits.requestBytes} bytes.`))
    if (body === 'no room') return send(503, refusal(busy, rpcErrorCodes.limitExceeded))
    const inTurn: Exchange['inTurn'] = (task) => capacity.calls.run(task)
    const call = admission.handler
    const reply = await answerMessage(body, { call, inTurn, request: held, answer })
    held.end()
    response.setTimeout(serverLimits.unreadSeconds * 1000)
    send(reply ? 200 : 204, reply)
    await untilWritten(response)
  } finally {
    held.end()
    answer.end()
  }
}

/** A response that is queued behind another does not hear of its connection's end. */
function untilWritten(response: ServerResponse): Promise<void> {
  const { socket } = response.req
  return new Promise((resolve) => {
    if (socket.destroyed) return resolve()
    const done = (): void => {
      socket.off('close', done)
      resolve()
    }
    response.once('close', done)
    socket.setMaxListeners(0).once('close', done)
  })
}

/** One that is refused is read to the end all the same, so that the client hears why. */
async function readBody(
  request: IncomingMessage,
  lease: Lease,
): Promise<Buffer | 'too large' | 'no room'> {
  let chunks: Buffer[] | undefined = []
  let size = 0
  for await (const chunk of request) {
    size += chunk.length
    if (chunks && size <= limits.requestBytes && lease.grow(chunk.length)) chunks.push(chunk)
    else {
      chunks = undefined
      lease.end()
    }
  }
  if (chunks) return Buffer.concat(chunks)
  return size > limits.requestBytes ? 'too large' : 'no room'
}
