import type { EIP1193Provider } from 'viem'
import { RpcError, rpcErrorCodes } from '../../rpc/errors.ts'
import type { RpcHandler, RpcRequest, RpcSession } from '../../rpc/handler.ts'

/** Shares one provider between connections. Each sees and ends its own subscriptions only. */
export function providerHandler(provider: EIP1193Provider): RpcHandler {
  const forward = provider.request as (request: RpcRequest) => Promise<unknown>
  const owners = new Map<unknown, RpcSession>()
  const watched = new WeakSet<RpcSession>()

  provider.on('message', ({ data }) => {
    const { subscription, result } = data as { subscription: string; result: unknown }
    owners.get(subscription)?.notify(subscription, result)
  })

  function unsubscribe(id: unknown): Promise<unknown> {
    owners.delete(id)
    return forward({ method: 'eth_unsubscribe', params: [id] })
  }

  function release(session: RpcSession): void {
    // It fails if the devnet has closed, which ends the subscription too.
    for (const [id, owner] of owners) if (owner === session) unsubscribe(id).catch(() => {})
  }

  async function subscribe(request: RpcRequest, session?: RpcSession): Promise<unknown> {
    if (!session)
      throw new RpcError(
        rpcErrorCodes.methodNotFound,
        'Subscribe over a WebSocket, or use a filter.',
      )
    const id = await forward(request)
    owners.set(id, session)
    if (session.closed.aborted) release(session)
    if (!watched.has(session)) session.closed.addEventListener('abort', () => release(session))
    watched.add(session)
    return id
  }

  return async (request, session) => {
    const { method, params } = request
    if (method === 'eth_subscribe') return subscribe(request, session)
    if (method !== 'eth_unsubscribe' || !Array.isArray(params)) return forward(request)
    return session && owners.get(params[0]) === session ? unsubscribe(params[0]) : false
  }
}
