import {
  BaseError,
  type Client,
  createClient,
  HttpRequestError,
  RpcError,
  type Transport,
} from 'viem'
import type { Clients } from '../clients/clients.ts'
import { MissingClientError } from '../errors/network.ts'
import type { HubMethods } from './hubSchema.ts'
import { fromWire, toWire } from './wire.ts'

/** Calls one of the hub's methods, with its types. */
export type HubCall = <name extends keyof HubMethods>(
  method: name,
  ...params: Parameters<HubMethods[name]>
) => Promise<ReturnType<HubMethods[name]>>

export type IsmpHubClient = Client<Transport, undefined, undefined> & { hub: HubCall }

export type IsmpHubClientConfig = { transport: Transport }

/** A client for the ISMP hub. Put it in `clients`, beside those of the EVM chains. */
export function createIsmpHubClient({ transport }: IsmpHubClientConfig): IsmpHubClient {
  const client = createClient({ transport, key: 'ismpHub', name: 'ISMP hub', type: 'ismpHub' })
  const call = toRuntimeCall(client)
  const hub: HubCall = (method, ...params) => call(method, ...params).catch(explainSilence)
  return Object.assign(client, { hub })
}

/** Not a `CrossyardError`, at which a tracker would give up: the hub may come back. */
function explainSilence(error: unknown): never {
  if (!(error instanceof HttpRequestError) || error.status !== undefined) throw error
  const advice = 'Start `crossyard relay` or `crossyard serve`, which hosts it, or check its URL.'
  throw new BaseError('The ISMP hub does not answer.', {
    cause: error,
    metaMessages: [advice, ...(error.metaMessages ?? [])],
  })
}

/** The typed calls of a client for the hub, or for a chain with modules. */
export function toRuntimeCall(client: Client): HubCall {
  return async (method, ...params) => {
    const request = { method, params: toWire(params) } as never
    const hasEffects = !method.includes('_query')
    const answer = client.request(request, hasEffects ? { retryCount: 0 } : {})
    return fromWire(await answer.catch(restoreReason))
  }
}

/** viem words an error by its code alone, as "Transaction creation failed." for every refusal. */
function restoreReason(error: unknown): never {
  if (error instanceof RpcError && error.details) {
    error.shortMessage = error.details
    error.message = error.details
  }
  throw error
}

export function findHub(clients: Clients): HubCall | undefined {
  return clients.find((client): client is IsmpHubClient => client.type === 'ismpHub')?.hub
}

export function getHub(clients: Clients): HubCall {
  const hub = findHub(clients)
  if (!hub) throw new MissingClientError('the ISMP hub')
  return hub
}
