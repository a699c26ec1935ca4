import { readdir } from 'node:fs/promises'
import { SerialQueue } from '../utils/serialQueue.ts'
import { withCache } from './cachedStore.ts'
import {
  DamagedStorageError,
  StorageFailedError,
  StorageFullError,
  StorageLockedError,
  StorageUnavailableError,
} from './errors.ts'
import { type Database, prefixEnd } from './store.ts'

/** A LevelDB folder. A write survives a killed process once it resolves. */
export async function openDiskStore(folder: string): Promise<Database> {
  await assertEmptyOrStore(folder)
  // Loaded on demand: a devnet in memory needs no native addon.
  const { ClassicLevel } = await import('classic-level')
  const db = new ClassicLevel<string, Uint8Array>(folder, { valueEncoding: 'view' })
  const guard = <result>(operation: Promise<result>): Promise<result> =>
    operation.catch((error: unknown) => {
      throw explain(error, folder)
    })
  await guard(db.open())

  const writes = new SerialQueue()
  return withCache({
    get: async (key) => {
      const value = await guard(db.get(key))
      return value && plain(value)
    },
    async getMany(keys) {
      const values = await guard(db.getMany([...keys]))
      return values.map((value) => value && plain(value))
    },
    async scan(prefix) {
      const entries = await guard(db.iterator({ gte: prefix, lt: prefixEnd(prefix) }).all())
      return entries.map(([key, value]) => [key, plain(value)])
    },
    write(batch) {
      const operations = [...batch].map(([key, value]) =>
        value ? { type: 'put' as const, key, value } : { type: 'del' as const, key },
      )
      return writes.run(() => guard(db.batch(operations)))
    },
    close: () => writes.run(() => db.close()),
  })
}

/** Removes the store's own files, and the folder if that empties it. */
export async function deleteDiskStore(folder: string): Promise<void> {
  const { ClassicLevel } = await import('classic-level')
  await ClassicLevel.destroy(folder).catch((error: unknown) => {
    throw explain(error, folder)
  })
}

/** LevelDB would start afresh here, and delete files whose names look like its own. */
async function assertEmptyOrStore(folder: string): Promise<void> {
  const names = await readdir(folder).catch((cause: NodeJS.ErrnoException): string[] => {
    if (cause.code === 'ENOENT') return []
    throw new StorageUnavailableError(`${folder} is not a readable folder`, cause)
  })
  if (names.includes('CURRENT')) return
  // What a first open that was killed leaves behind, and what file managers add.
  const harmless = /^(LOCK|LOG|LOG\.old|MANIFEST-0+1|0+1\.dbtmp|\..*)$/
  if (names.some((name) => !harmless.test(name)))
    throw new DamagedStorageError(`${folder} has files in it, but no CURRENT file`)
}

/** A Buffer's `slice` does not copy, which callers rely on. */
function plain(value: Uint8Array): Uint8Array {
  return new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
}

function explain(error: unknown, folder: string): Error {
  const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error
  const { code, message = '' } = cause as NodeJS.ErrnoException
  if (code === 'LEVEL_LOCKED') return new StorageLockedError(folder, 'process')
  if (code === 'LEVEL_CORRUPTION') return new DamagedStorageError(message, cause)
  if (/no space|not enough space|quota|too large/i.test(message)) return new StorageFullError(cause)
  return new StorageFailedError(cause)
}
