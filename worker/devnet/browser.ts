import { StorageLockedError, StorageUnavailableError } from '../store/errors.ts'
import { deleteIndexedDbStore } from '../store/indexedDbStore.ts'
import { browserPlatform } from './browserPlatform.ts'
import { openDevnet } from './devnet.ts'
import { explainRefusal, unlessBlocked } from './storageObstacle.ts'
import { acquireLock, hasLocks, writerLock } from './tabs/locks.ts'
import type { CreateDevnet } from './types.ts'

export * from './exports.ts'

/** A tab that has just closed needs a moment to let go of its lock. */
const lockTimeout = 1000

/** Starts a network of EVM chains with both protocols: in a Web Worker, or in process under Node. */
export const createDevnet: CreateDevnet = (options) => openDevnet(browserPlatform, options)

/** Removes a stored network for good. It must be closed everywhere. */
export async function deleteDevnet(persist: string): Promise<void> {
  if (!hasLocks()) return
  const signal = AbortSignal.timeout(lockTimeout)
  const release = await acquireLock(writerLock(persist), signal).catch((cause: unknown) => {
    if (signal.aborted) throw new StorageLockedError(persist, 'tab')
    return explainRefusal(new StorageUnavailableError('Web Locks are refused here', cause))
  })
  await unlessBlocked(persist, deleteIndexedDbStore(persist)).finally(release)
}
