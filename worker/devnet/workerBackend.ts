import { wrap } from 'comlink'
import { RpcError, rpcErrorCodes } from '../rpc/errors.ts'
import type { Backend, BackendEvent, BackendRequest } from './backend.ts'
import { DevnetUnresponsiveError } from './errors.ts'
import { PendingCalls } from './pendingCalls.ts'
import { greet, patienceSeconds, startWorker } from './startWorker.ts'
import { watchHolder } from './tabs/locks.ts'
import type { DevnetOptions } from './types.ts'
import { Watchdog } from './watchdog.ts'
import { fromOutcome, type Outcome } from './wire.ts'
import type { WorkerApi, WorkerMessage } from './workerApi.ts'

export async function openWorkerBackend(
  own: DevnetOptions['worker'],
  request: BackendRequest,
  onEvent: (event: BackendEvent) => void,
): Promise<Backend> {
  const { worker, presence } = await startWorker(own)
  const api = wrap<WorkerApi>(worker)
  const pending = new PendingCalls()
  const ended = new AbortController()
  const watchdog = new Watchdog({
    who: 'worker',
    patienceSeconds,
    // Calls to a worker that has ended are interrupted, and need no more waiting.
    ping: () => (ended.signal.aborted ? watchdog.hear() : greet(worker)),
    onRecovery: () => onEvent({ type: 'changed' }),
  })
  let isOpen = false

  async function send(method: string, call: () => Promise<Outcome>): Promise<unknown> {
    const sent = watchdog.send(method, () => pending.track(method, call))
    return fromOutcome(await sent.catch((error: Error) => explainUnsent(method, error)))
  }

  function end(): void {
    ended.abort()
    worker.terminate()
    pending.interrupt()
    onEvent({ type: 'closed' })
  }
  if (presence) watchHolder(presence, ended.signal, end)
  function onMessage({ data }: MessageEvent<WorkerMessage>): void {
    watchdog.hear()
    if (data?.crossyard === 'event' && (isOpen || data.event.type !== 'closed')) onEvent(data.event)
  }
  worker.addEventListener('message', onMessage, { signal: ended.signal })

  try {
    await send('createDevnet', async () => api.open(request))
    isOpen = true
  } catch (error) {
    // This failure passes, so the devnet is not closed, and a worker that was handed to us is kept.
    if (!(error instanceof DevnetUnresponsiveError)) end()
    else if (own !== worker) worker.terminate()
    ended.abort()
    throw error
  }
  return {
    call: (target, call) => send(call.method, async () => api.call(target, call)),
    // A worker that is dead already has nothing left to close.
    close: () => send('close', async () => api.close()).then(end, end),
  }
}

function explainUnsent(method: string, error: Error): never {
  if (error.name !== 'DataCloneError') throw error
  const problem = `${method} takes plain data, with no function or proxy in it. ${error.message}`
  throw new RpcError(rpcErrorCodes.invalidParams, problem)
}
