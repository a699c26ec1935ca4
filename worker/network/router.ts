import { isModuleChain } from '../../sdk/clients/chain.ts'
import { RpcError, rpcErrorCodes } from '../rpc/errors.ts'
import { createRpcHandler, type RpcRequest, type RpcSession } from '../rpc/handler.ts'
import { snapshotMethods } from '../rpc/methods/snapshots.ts'
import { createControls } from './controls.ts'
import { UnknownChainError } from './errors.ts'
import type { Network } from './network.ts'
import { describedSendHandler } from './wallet/describedSend.ts'
import { sendDescribedMethod } from './wallet/description.ts'

/** A chain by its id, the ISMP hub, or the network's controls, with methods such as `relayers.pause`. */
export type Target = number | 'hub' | 'controls'

export type Router = (target: Target, request: RpcRequest, session?: RpcSession) => Promise<unknown>

type Control = (...args: unknown[]) => Promise<unknown>

/** These wait for a block, which may need another call to mine it. */
const waitsForBlock = new Set(['eth_sendRawTransactionSync', 'eth_sendTransactionSync'])

/** The one way into a network, whether from a page, another tab or a socket. */
export function createRouter(network: Network): Router {
  const controls = createControls(network)

  const networkMethods = snapshotMethods({
    snapshot: () => controls.snapshot(),
    revert: (id) => network.revert(id),
    reset: () => network.reset(),
  })
  const networkRpc = createRpcHandler(networkMethods)

  async function callChain(
    id: number,
    request: RpcRequest,
    session?: RpcSession,
  ): Promise<unknown> {
    if (Object.hasOwn(networkMethods, request?.method)) return networkRpc(request)
    if (request?.method === sendDescribedMethod) return describedSendHandler(network, id)(request)
    const { answer } = await network.use(async ({ nodes }) => {
      const node = nodes.get(id)
      if (!node) throw new UnknownChainError(id, [...nodes.keys()])
      const answer = node.rpc(request, session)
      if (!waitsForBlock.has(request?.method)) return { answer: await answer }
      // Holding the network only until the transaction is pooled lets a revert get past the wait.
      let unsubscribe = (): void => {}
      const pooled = new Promise<void>((resolve) => {
        unsubscribe = node.chain.changed.subscribe(resolve)
      })
      await Promise.race([answer, pooled]).finally(unsubscribe)
      return { answer }
    })
    return answer
  }

  function callModuleChain(id: number, request: RpcRequest): Promise<unknown> {
    return network.use(({ nodes, protocols: { ismp } }) => {
      const rpc = ismp.moduleChains.get(id)
      if (!rpc) throw new UnknownChainError(id, [...nodes.keys(), ...ismp.moduleChains.keys()])
      return rpc(request)
    })
  }

  async function callControl({ method: path, params }: RpcRequest): Promise<unknown> {
    const args = Array.isArray(params) ? params : []
    if (!path.startsWith('ismp.')) return findControl(controls, path)(...args)
    return network.use(({ protocols }) =>
      findControl({ ismp: protocols.ismp.controls }, path)(...args),
    )
  }

  return (target, request, session) => {
    if (target === 'controls') return callControl(request)
    if (target === 'hub')
      return network.use(({ protocols }) => protocols.ismp.hub(request, session))
    return isModuleChain(target)
      ? callModuleChain(target, request)
      : callChain(target, request, session)
  }
}

function findControl(controls: object, path: string): Control {
  let found: unknown = controls
  for (const key of path.split('.'))
    found = typeof found === 'object' ? new Map(Object.entries(found ?? {})).get(key) : undefined
  if (typeof found === 'function') return found as Control
  throw new RpcError(rpcErrorCodes.methodNotFound, `The devnet has no control "${path}".`)
}
