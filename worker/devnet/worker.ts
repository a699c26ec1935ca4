// The Web Worker's entry point.

import { expose } from 'comlink'
import type { ChainModules } from '../hub/moduleChain/chainModule.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import type { Backend, BackendEvent, BackendRequest } from './backend.ts'
import { openLocalBackend } from './localBackend.ts'
import { acquireLock, hasLocks, presenceLock } from './tabs/locks.ts'
import { SharedBackend } from './tabs/sharedBackend.ts'
import { createWorkerApi, type WorkerMessage } from './workerApi.ts'

let modules: ChainModules = {}

/** Gives the worker the code of modules, by name. Call it as its script loads, before any `await`. */
export function provideModules(provided: ChainModules): void {
  modules = { ...modules, ...provided }
}

function post(message: WorkerMessage): void {
  self.postMessage(message)
}

function open({ persist, ...request }: BackendRequest): Promise<Backend> {
  const onEvent = (event: BackendEvent): void => post({ crossyard: 'event', event })
  return persist
    ? SharedBackend.open(persist, request, onEvent, modules)
    : openLocalBackend(createMemoryStore(), request, onEvent, modules)
}

async function holdPresence(): Promise<string | undefined> {
  if (!hasLocks()) return undefined
  const name = presenceLock(crypto.randomUUID())
  return acquireLock(name).then(
    () => name,
    () => undefined,
  )
}

expose(createWorkerApi(open))

void holdPresence().then((presence) => {
  self.addEventListener('message', ({ data }: MessageEvent<WorkerMessage>) => {
    if (data?.crossyard === 'hello') post({ crossyard: 'ready', presence })
  })
  post({ crossyard: 'ready', presence })
})
