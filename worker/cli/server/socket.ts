import type { WebSocket } from 'ws'
import type { RpcHandler, RpcSession } from '../../rpc/handler.ts'
import { Signal } from '../../utils/signal.ts'
import { type Capacity, Slots, serverLimits } from './capacity.ts'
import { answerMessage } from './jsonRpc.ts'

/** About what a frame that waits to be written takes beside its bytes. */
const frameBytes = 512

/** Serves one WebSocket, no faster than it reads. */
export function serveSocket(socket: WebSocket, handler: RpcHandler, capacity: Capacity): void {
  const connection = new AbortController()
  const calls = new Slots(serverLimits.runningCallsOfSocket)
  const written = new Signal()
  let unread = 0
  const patience = setTimeout(() => {
    if (unread > 0) socket.terminate()
  }, serverLimits.unreadSeconds * 1000).unref()

  const isBehind = (): boolean => unread > serverLimits.socketBacklogBytes

  function send(frame: Buffer): void {
    // A chain cannot wait for one listener, which must not miss an event unawares either.
    if (unread > serverLimits.socketUnreadBytes || (isBehind() && capacity.answers.isSpent))
      socket.terminate()
    if (socket.readyState !== socket.OPEN) return
    const size = frame.length + frameBytes
    const lease = capacity.answers.lease(size)
    if (unread === 0) patience.refresh()
    unread += size
    // ws calls back for every frame, once it is written or the socket has closed.
    socket.send(frame, { binary: false }, () => {
      unread -= size
      lease.end()
      patience.refresh()
      written.emit()
    })
  }

  function inTurn<result>(task: () => Promise<result>): Promise<result> {
    return calls.run(async () => {
      while (isBehind()) await written.next()
      return capacity.calls.run(task)
    })
  }

  const session: RpcSession = {
    closed: connection.signal,
    notify(subscription, result) {
      const params = { subscription, result }
      const frame = Buffer.from(
        JSON.stringify({ jsonrpc: '2.0', method: 'eth_subscription', params }),
      )
      send(frame)
    },
  }

  socket.on('close', () => {
    clearTimeout(patience)
    connection.abort()
  })
  // A bad frame makes ws close the socket itself, with the reason.
  socket.on('error', () => {})
  socket.on('message', async (data: Buffer) => {
    const [request, answer] = [capacity.requests.lease(), capacity.answers.lease()]
    const call: RpcHandler = (one) => handler(one, session)
    const reply = await answerMessage(data, { call, inTurn, request, answer }).catch(() =>
      socket.terminate(),
    )
    request.end()
    answer.end()
    if (reply) send(reply)
  })
}
