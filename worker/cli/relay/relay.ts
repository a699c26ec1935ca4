import type { Hash } from 'viem'
import { messageRelayerRole } from '../../network/ismp/roles.ts'
import type { Config } from '../config/config.ts'
import { describeError } from '../describeError.ts'
import { type Server, type ServerOptions, startServer } from '../server/server.ts'
import { log } from './log.ts'
import type { RelayNode } from './relayNode.ts'
import { type RelayNodeOptions, withRelayNode } from './withRelayNode.ts'

export type RelayOptions = RelayNodeOptions & Omit<ServerOptions, 'port'> & { port?: number }

export function relay(options: RelayOptions, signal: AbortSignal): Promise<void> {
  return withRelayNode(options, signal, async (node, config) => {
    const server = await serveHub(node, config, options)
    try {
      log(`Relaying between ${node.chains.map(({ key, id }) => `${key} (${id})`).join(', ')}.`)
      await runRelayers(node, config, signal)
    } finally {
      await server?.close()
    }
    log('Stopped.')
  })
}

async function serveHub(
  { ismp }: RelayNode,
  { hub }: Config,
  options: RelayOptions,
): Promise<Server | undefined> {
  if (!ismp || hub.url) return undefined
  const routes = new Map([['hub', ismp.hub]])
  const server = await startServer(routes, { ...options, port: options.port ?? hub.port })
  log(`Hosting the hub at ${server.url}/hub`)
  return server
}

/** Steps the relayers until `signal` aborts, or `isDone`, whose failure is one more stall to log. */
export async function runRelayers(
  node: RelayNode,
  { relayer }: Config,
  signal: AbortSignal,
  isDone = async (): Promise<boolean> => false,
): Promise<void> {
  let reported: string[] = []
  let unprofitable: Hash[] = []
  while (!signal.aborted) {
    const verdict = await isDone().catch(describeError)
    if (verdict === true) return
    const hasProgressed = await node.step()
    if (signal.aborted) return
    const stalls = [...new Set([...node.stalls(), ...(verdict ? [verdict] : [])])]
    for (const stall of stalls) if (!reported.includes(stall)) log(`Stalled: ${stall}`)
    if (reported.length > 0 && stalls.length === 0) log('Nothing is stalled any more.')
    reported = stalls
    if (relayer.terms.margin) unprofitable = await logUnprofitable(node, unprofitable)
    if (!hasProgressed) await rest(node, relayer.pollInterval, signal)
  }
}

/** Each message is logged once, since its price moves with every block. Resolves with those logged. */
async function logUnprofitable({ ismp }: RelayNode, logged: Hash[]): Promise<Hash[]> {
  // A node that fails is a stall, which is logged already.
  const details = await ismp?.market
    .get(messageRelayerRole)
    .details()
    .catch(() => undefined)
  if (!details) return logged
  const nowLogged: Hash[] = []
  for (const { id, shortfall } of details.queue) {
    if (!id) continue
    if (shortfall && !logged.includes(id))
      log(`Unprofitable: message ${id} needs ${shortfall} more of its fee token's smallest unit.`)
    if (shortfall || logged.includes(id)) nowLogged.push(id)
  }
  return nowLogged
}

/** Ends early if someone gives the hub a message. */
function rest({ changed }: RelayNode, seconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer)
      unsubscribe()
      signal.removeEventListener('abort', wake)
      resolve()
    }
    const timer = setTimeout(wake, seconds * 1000)
    const unsubscribe = changed.subscribe(wake)
    signal.addEventListener('abort', wake)
  })
}
