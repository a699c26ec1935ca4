import { createEmitter } from 'ox/Provider'
import { custom, type EIP1193Provider, numberToHex, type Transport } from 'viem'
import { DevnetClosedError } from '../network/errors.ts'
import type { RpcRequest } from '../rpc/handler.ts'
import type { Link } from './link.ts'
import type { DevnetProvider } from './types.ts'

type Subscription = { params: unknown; backendId: unknown }

/** An EIP-1193 provider whose subscriptions outlive a reset, and a change of the leading tab. */
export function createProvider(link: Link, target: number | 'hub'): DevnetProvider {
  const emitter = createEmitter()
  const subscriptions = new Map<string, Subscription>()
  let lastId = 0
  let isConnected = true

  async function subscribe(subscription: Subscription): Promise<void> {
    const { params } = subscription
    subscription.backendId = undefined
    subscription.backendId = await link.call(target, { method: 'eth_subscribe', params })
  }

  async function request(args: RpcRequest): Promise<unknown> {
    const { method, params } = args ?? {}
    if (method === 'eth_subscribe') {
      const subscription = { params, backendId: undefined }
      await subscribe(subscription)
      const id = numberToHex(++lastId)
      subscriptions.set(id, subscription)
      return id
    }
    if (method === 'eth_unsubscribe' && Array.isArray(params)) {
      const subscription = subscriptions.get(params[0])
      if (!subscriptions.delete(params[0])) return false
      return link.call(target, { method, params: [subscription?.backendId] })
    }
    return link.call(target, { method, params })
  }

  link.events.subscribe((event) => {
    if (event.type === 'closed' && isConnected) {
      isConnected = false
      emitter.emit('disconnect', new DevnetClosedError() as never)
    }
    if (event.type === 'restarted')
      for (const [id, subscription] of subscriptions)
        subscribe(subscription).catch(() => subscriptions.delete(id))
    if (event.type !== 'subscription' || event.target !== target) return
    for (const [subscription, { backendId }] of subscriptions)
      if (backendId === event.subscription)
        emitter.emit('message', {
          type: 'eth_subscription',
          data: { subscription, result: event.result },
        })
  })

  return {
    request,
    on: emitter.on.bind(emitter),
    removeListener: emitter.removeListener.bind(emitter),
  } as DevnetProvider
}

/** It never retries: there is no network to fail, and a refusal would only be repeated. */
export function createTransport(link: Link, provider: EIP1193Provider): Transport {
  const transport = custom(provider, { key: 'crossyard', name: 'Crossyard devnet', retryCount: 0 })
  return (parameters) => ({ ...transport(parameters), value: { watchChanges: link.watchChanges } })
}
