import type { NetworkEvent } from '../network/events.ts'
import type { OpenRequest } from '../network/network.ts'
import type { Target } from '../network/router.ts'
import type { RpcRequest } from '../rpc/handler.ts'

export type BackendEvent =
  | NetworkEvent
  /** It will answer no more calls. */
  | { type: 'closed' }
  | { type: 'subscription'; target: Target; subscription: string; result: unknown }

export type BackendRequest = OpenRequest & { persist: string | false }

/** One user's connection to a network, wherever that runs. All that crosses it is plain data. */
export type Backend = {
  call(target: Target, request: RpcRequest): Promise<unknown>
  close(): Promise<void>
}

export type OpenBackend = (
  request: BackendRequest,
  onEvent: (event: BackendEvent) => void,
) => Promise<Backend>
