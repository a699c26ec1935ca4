import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { withCache } from './cachedStore.ts'
import { createMemoryStore } from './memoryStore.ts'

test('a key that was written, read or found absent is not read again', async () => {
  const database = createMemoryStore()
  await database.write(new Map([['old', Uint8Array.of(1)]]))
  const reads = vi.spyOn(database, 'getMany')
  const store = withCache(database)
  await store.write(new Map([['new', Uint8Array.of(2)]]))
  await store.getMany(['old', 'absent'])
  expect(await store.getMany(['old', 'new', 'absent'])).toEqual([
    Uint8Array.of(1),
    Uint8Array.of(2),
    undefined,
  ])
  expect(reads).toHaveBeenCalledOnce()
})

test('it agrees with the database however reads, writes and failures overlap', async () => {
  const keys = ['a', 'b']
  const operation = fc.record({
    key: fc.constantFrom(...keys),
    kind: fc.constantFrom('read', 'write', 'fail', 'landAndFail'),
  })
  await fc.assert(
    fc.asyncProperty(fc.scheduler(), fc.array(operation), async (scheduler, operations) => {
      const database = createMemoryStore()
      // Everything takes effect at once, and is answered in any order.
      const store = withCache({
        ...database,
        getMany: (wanted) => scheduler.schedule(database.getMany(wanted)),
        async write(batch) {
          const { kind } = operations[[...batch.values()][0][0]]
          await scheduler.schedule(kind === 'fail' ? Promise.resolve() : database.write(batch))
          if (kind !== 'write') throw new Error('The write failed.')
        },
      })
      const runs = operations.map(async ({ key, kind }, index) => {
        await scheduler.schedule(Promise.resolve())
        if (kind !== 'read')
          return store.write(new Map([[key, Uint8Array.of(index)]])).catch(() => {})
        const [seen, stored] = await Promise.all([store.get(key), database.get(key)])
        expect(seen).toEqual(stored)
      })
      await scheduler.waitFor(Promise.all(runs))
      for (const key of keys)
        expect(await scheduler.waitFor(store.get(key))).toEqual(await database.get(key))
    }),
    { seed: 5, numRuns: 500 },
  )
})
