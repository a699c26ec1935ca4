import { LRUCache } from 'lru-cache'
import type { Database } from './store.ts'

type Known = { value: Uint8Array | undefined }

const cachedBytes = 4 * 1024 * 1024

/**
 * Answers for recently used keys, absent ones too, without a trip to the database. Nothing else may
 * write to that. Only the database answers for a key that is being written.
 */
export function withCache(database: Database): Database {
  const cache = new LRUCache<string, Known>({
    maxSize: cachedBytes,
    sizeCalculation: ({ value }, key) => 200 + key.length + (value?.buffer.byteLength ?? 0),
  })
  let startedWrites = 0
  let endedWrites = 0

  async function getMany(keys: readonly string[]): Promise<(Uint8Array | undefined)[]> {
    const known = keys.map((key) => cache.get(key))
    if (known.every(Boolean)) return known.map((entry) => entry?.value)

    const endedBefore = endedWrites
    const values = await database.getMany(keys)
    const hasMetNoWrite = startedWrites === endedBefore
    if (hasMetNoWrite)
      for (const [index, key] of keys.entries()) cache.set(key, { value: values[index] })
    return values
  }

  return {
    get: async (key) => (await getMany([key]))[0],
    getMany,
    scan: (prefix) => database.scan(prefix),
    async write(batch) {
      const turn = ++startedWrites
      for (const key of batch.keys()) cache.delete(key)
      await database.write(batch).finally(() => endedWrites++)
      // A later write may be changing the same keys.
      if (turn === startedWrites) for (const [key, value] of batch) cache.set(key, { value })
    },
    close() {
      cache.clear()
      return database.close()
    },
  }
}
