import { type DBSchema, deleteDB, type IDBPDatabase, openDB, unwrap } from 'idb'
import { withCache } from './cachedStore.ts'
import {
  DamagedStorageError,
  NewerFormatError,
  StorageFailedError,
  StorageFullError,
  StorageUnavailableError,
} from './errors.ts'
import { type Batch, type Database, type Entry, prefixEnd } from './store.ts'

interface Schema extends DBSchema {
  entries: { key: string; value: Uint8Array }
}

const schemaVersion = 1

/** `onLost` is called if the browser closes the database, or someone upgrades or deletes it. */
export async function openIndexedDbStore(name: string, onLost = (): void => {}): Promise<Database> {
  const db = await connect(name, onLost)
  if (!db.objectStoreNames.contains('entries')) {
    db.close()
    throw new DamagedStorageError(`the IndexedDB database "${name}" holds something else`)
  }
  return withCache({
    get: (key) => guard(() => db.get('entries', key)),
    getMany: (keys) =>
      guard(() => {
        const { store } = db.transaction('entries')
        return Promise.all(keys.map((key) => store.get(key)))
      }),
    scan: (prefix) => guard(() => scan(db, prefix)),
    write: (batch) => guard(() => write(db, batch)),
    close: async () => db.close(),
  })
}

export function deleteIndexedDbStore(name: string): Promise<void> {
  return guard(() => deleteDB(name))
}

async function connect(name: string, onLost: () => void): Promise<IDBPDatabase<Schema>> {
  try {
    const db: IDBPDatabase<Schema> = await openDB<Schema>(name, schemaVersion, {
      upgrade: (fresh) => void fresh.createObjectStore('entries'),
      // Let go when a newer version wants the database, or it would wait for ever.
      blocking() {
        db.close()
        onLost()
      },
      terminated: onLost,
    })
    return db
  } catch (cause) {
    if (hasName(cause, 'VersionError')) throw new NewerFormatError()
    if (hasName(cause, 'QuotaExceededError')) throw new StorageFullError(cause)
    throw new StorageUnavailableError('IndexedDB is unavailable here', cause)
  }
}

async function scan(db: IDBPDatabase<Schema>, prefix: string): Promise<Entry[]> {
  const { store } = db.transaction('entries')
  const range = IDBKeyRange.bound(prefix, prefixEnd(prefix))
  const [keys, values] = await Promise.all([store.getAllKeys(range), store.getAll(range)])
  return values.map((value, index) => [String(keys[index]), value])
}

/** Without idb's wrappers, whose promise for each request costs more than the request. */
function write(db: IDBPDatabase<Schema>, batch: Batch): Promise<void> {
  return new Promise((resolve, reject) => {
    const transaction = unwrap(db as IDBPDatabase).transaction('entries', 'readwrite')
    transaction.oncomplete = () => resolve()
    transaction.onabort = () => reject(transaction.error ?? new Error('The write was aborted.'))
    const store = transaction.objectStore('entries')
    try {
      for (const [key, value] of batch)
        if (value) store.put(trim(value), key)
        else store.delete(key)
      // Otherwise the browser commits only once it has reported on every request.
      transaction.commit()
    } catch (error) {
      reject(error)
      // Otherwise the part that was already queued would commit.
      transaction.abort()
    }
  })
}

/** IndexedDB stores the whole buffer behind a view. */
function trim(value: Uint8Array): Uint8Array {
  return value.byteLength === value.buffer.byteLength ? value : value.slice()
}

async function guard<result>(operation: () => Promise<result>): Promise<result> {
  try {
    return await operation()
  } catch (cause) {
    throw hasName(cause, 'QuotaExceededError')
      ? new StorageFullError(cause)
      : new StorageFailedError(cause)
  }
}

function hasName(error: unknown, name: string): boolean {
  return error instanceof Error && error.name === name
}
