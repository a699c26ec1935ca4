import { WorkerLoadError } from './errors.ts'
import type { DevnetOptions } from './types.ts'
import type { WorkerMessage } from './workerApi.ts'

/** How long a page waits for a sign of life from its own worker. */
export const patienceSeconds = 30

type StartedWorker = { worker: Worker; presence: string | undefined }

const importAdvice = "Check that its script is served, and has `import 'crossyard/devnet/worker'`."

/** Asks the worker for its `ready`. */
export function greet(worker: Worker): void {
  worker.postMessage({ crossyard: 'hello' } satisfies WorkerMessage)
}

/** Rejects with a `WorkerLoadError` that says only what the browser has reported. */
export async function startWorker(own: DevnetOptions['worker']): Promise<StartedWorker> {
  if (typeof Worker === 'undefined') throw new WorkerLoadError('there are no Web Workers here')
  const watching = new AbortController()
  let forbiddenBy: string | undefined
  const onViolation = ({ effectiveDirective, disposition }: SecurityPolicyViolationEvent): void => {
    if (disposition === 'enforce' && /^(worker-src|require-trusted)/.test(effectiveDirective))
      forbiddenBy = effectiveDirective
  }
  addEventListener('securitypolicyviolation', onViolation, { signal: watching.signal })
  try {
    if (!own) return await startBundledWorker()
    return await shakeHands(typeof own === 'function' ? own() : own, importAdvice)
  } catch (error) {
    // The report of a violation may come a task after the failure.
    await new Promise((resolve) => setTimeout(resolve))
    if (forbiddenBy)
      throw new WorkerLoadError(
        `the page's content security policy forbids it, by \`${forbiddenBy}\``,
        own
          ? "Allow the worker's script there."
          : 'Allow `blob:` workers there, or pass your own as `worker`.',
      )
    throw error instanceof WorkerLoadError ? error : new WorkerLoadError(String(error))
  } finally {
    watching.abort()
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
  } finally {
    URL.revokeObjectURL(url)
  }
}

/** Comlink loses calls that are made before the worker listens, and ignores a failed load. */
function shakeHands(worker: Worker, advice?: string): Promise<StartedWorker> {
  const shaking = new AbortController()
  const { signal } = shaking
  let timer: ReturnType<typeof setTimeout> | undefined

  return new Promise<StartedWorker>((resolve, reject) => {
    const fail = (problem: string): void => {
      worker.terminate()
      reject(new WorkerLoadError(problem, advice))
    }
    const onMessage = ({ data }: MessageEvent<WorkerMessage>): void => {
      if (data?.crossyard === 'ready') resolve({ worker, presence: data.presence })
    }
    const onError = ({ message }: ErrorEvent): void => fail(message || 'its script did not load')
    worker.addEventListener('message', onMessage, { signal })
    worker.addEventListener('error', onError, { signal })
    // A worker that failed before it was handed to us reports nothing more.
    timer = setTimeout(
      () => fail(`it did not answer in ${patienceSeconds} s`),
      patienceSeconds * 1000,
    )
    greet(worker)
  }).finally(() => {
    clearTimeout(timer)
    shaking.abort()
  })
}
