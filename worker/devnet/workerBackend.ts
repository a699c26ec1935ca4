import { wrap } from 'comlink'
import type { Backend, BackendEvent, BackendRequest } from './backend.ts'
import { WorkerLoadError } from './errors.ts'
import { PendingCalls } from './pendingCalls.ts'
import { watchHolder } from './tabs/locks.ts'
import type { DevnetOptions } from './types.ts'
import { fromOutcome } from './wire.ts'
import type { WorkerApi, WorkerMessage } from './workerApi.ts'

/** A worker that failed before it was handed to us reports nothing more. */
const loadTimeout = 30_000

type StartedWorker = { worker: Worker; presence: string | undefined }

export async function openWorkerBackend(
  own: DevnetOptions['worker'],
  request: BackendRequest,
  onEvent: (event: BackendEvent) => void,
): Promise<Backend> {
  const { worker, presence } = await (own
    ? shakeHands(typeof own === 'function' ? own() : own)
    : startBundledWorker())
  const api = wrap<WorkerApi>(worker)
  const pending = new PendingCalls()
  const ended = new AbortController()

  function end(): void {
    ended.abort()
    worker.terminate()
    pending.interrupt()
    onEvent({ type: 'closed' })
  }
  if (presence) watchHolder(presence, ended.signal, end)
  worker.addEventListener('message', ({ data }: MessageEvent<WorkerMessage>) => {
    if (data?.crossyard === 'event') onEvent(data.event)
  })

  try {
    fromOutcome(await pending.track('createDevnet', async () => api.open(request)))
  } catch (error) {
    end()
    throw error
  }
  return {
    call: async (target, call) =>
      fromOutcome(await pending.track(call.method, async () => api.call(target, call))),
    // A worker that is dead already has nothing left to close.
    close: () => pending.track('close', async () => api.close()).then(end, end),
  }
}

/** The script travels inside a module, so no bundler has to find, copy or rewrite a worker file. */
async function startBundledWorker(): Promise<StartedWorker> {
  const { workerSource } = await import('./workerSource.js').catch((error: unknown) => {
    throw new WorkerLoadError(`its code could not be fetched (${String(error)})`)
  })
  const url = URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }))
  try {
    return await shakeHands(new Worker(url, { name: 'crossyard' }))
  } catch (error) {
    throw error instanceof WorkerLoadError ? error : new WorkerLoadError(String(error))
  } finally {
    URL.revokeObjectURL(url)
  }
}

/** Comlink loses calls that are made before the worker listens, and ignores a failed load. */
function shakeHands(worker: Worker): Promise<StartedWorker> {
  const shaking = new AbortController()
  const { signal } = shaking
  let timer: ReturnType<typeof setTimeout> | undefined

  return new Promise<StartedWorker>((resolve, reject) => {
    const fail = (problem: string): void => {
      worker.terminate()
      reject(new WorkerLoadError(problem))
    }
    const onMessage = ({ data }: MessageEvent<WorkerMessage>): void => {
      if (data?.crossyard === 'ready') resolve({ worker, presence: data.presence })
    }
    const onError = ({ message }: ErrorEvent): void => fail(message || 'its script did not load')
    timer = setTimeout(() => fail(`it did not answer in ${loadTimeout / 1000} s`), loadTimeout)
    worker.addEventListener('message', onMessage, { signal })
    worker.addEventListener('error', onError, { signal })
    worker.postMessage({ crossyard: 'hello' } satisfies WorkerMessage)
  }).finally(() => {
    clearTimeout(timer)
    shaking.abort()
  })
}
