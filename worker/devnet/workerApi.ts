import type { Target } from '../network/router.ts'
import type { RpcRequest } from '../rpc/handler.ts'
import type { BackendEvent, BackendRequest } from './backend.ts'
import type { Outcome } from './wire.ts'

/** What the worker exposes through Comlink. */
export type WorkerApi = {
  open(request: BackendRequest): Promise<Outcome<void>>
  call(target: Target, request: RpcRequest): Promise<Outcome>
  close(): Promise<Outcome<void>>
}

/**
 * The page posts `hello`. The worker posts `ready` in answer, and once it has loaded, since either
 * side may not be listening yet. `presence` is the Web Lock that it holds while it lives.
 */
export type WorkerMessage =
  | { crossyard: 'hello' }
  | { crossyard: 'ready'; presence: string | undefined }
  | { crossyard: 'event'; event: BackendEvent }
