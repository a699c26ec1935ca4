import { DevnetClosedError } from '../network/errors.ts'
import type { Target } from '../network/router.ts'
import type { RpcRequest } from '../rpc/handler.ts'
import type { Backend, BackendEvent, BackendRequest } from './backend.ts'
import { type Outcome, toOutcome } from './wire.ts'

/** What the worker exposes through Comlink. */
export type WorkerApi = {
  open(request: BackendRequest): Promise<Outcome<void>>
  call(target: Target, request: RpcRequest): Promise<Outcome>
  close(): Promise<Outcome<void>>
}

export function createWorkerApi(open: (request: BackendRequest) => Promise<Backend>): WorkerApi {
  let backend: Backend | undefined
  return {
    open: (request) =>
      toOutcome(
        open(request).then((opened) => {
          backend = opened
        }),
      ),
    call: (target, request) =>
      toOutcome(backend?.call(target, request) ?? Promise.reject(new DevnetClosedError())),
    close: () => toOutcome(backend?.close() ?? Promise.resolve()),
  }
}

/**
 * The page posts `hello`. The worker posts `ready` in answer, and once it has loaded, since either
 * side may not be listening yet. `presence` is the Web Lock that it holds while it lives.
 */
export type WorkerMessage =
  | { crossyard: 'hello' }
  | { crossyard: 'ready'; presence: string | undefined }
  | { crossyard: 'event'; event: BackendEvent }
