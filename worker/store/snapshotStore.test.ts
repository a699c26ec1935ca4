import fc from 'fast-check'
import { expect, test } from 'vitest'
import { faultyStore } from '../../e2e/support/devnet.ts'
import { createMemoryStore } from './memoryStore.ts'
import { SnapshotStore } from './snapshotStore.ts'

const change = fc.tuple(
  fc.constantFrom('a', 'b', 'c/1', 'c/2'),
  fc.option(fc.uint8Array({ maxLength: 2 }), { nil: undefined }),
)
const operation = fc.record({
  kind: fc.constantFrom('write', 'write', 'snapshot', 'snapshot', 'revert', 'release', 'reopen'),
  changes: fc.array(change, { maxLength: 3 }),
  pick: fc.nat(),
  fails: fc.nat(5).map((roll) => roll === 0),
})

test('behaves as a stack of copies, through reopenings and failed writes', () =>
  fc.assert(
    fc.asyncProperty(fc.array(operation, { maxLength: 50, size: 'max' }), async (operations) => {
      let isFailing = false
      const base = faultyStore(createMemoryStore(), () => isFailing)
      let store = await SnapshotStore.open(base)
      let model = new Map()
      let copies = []

      const run = {
        async write({ changes }) {
          await store.write(new Map(changes))
          model = new Map([...new Map([...model, ...changes])].filter(([, value]) => value))
        },
        snapshot: async () => copies.push({ id: await store.snapshot(), model }),
        async revert({ pick }) {
          const copy = copies[pick % copies.length]
          if (!copy) return
          await store.revert(copy.id)
          expect(await store.has(copy.id)).toBe(false)
          model = copy.model
          copies = copies.filter(({ id }) => id < copy.id)
        },
        async release({ pick }) {
          const copy = copies[pick % copies.length]
          if (!copy) return
          await store.release(copy.id)
          copies = copies.filter((other) => other !== copy)
        },
        async reopen() {
          store = await SnapshotStore.open(base)
        },
      }
      for (const one of operations) {
        isFailing = one.fails
        await run[one.kind](one).catch((error) => expect(error.name).toBe('StorageFullError'))
        expect(new Map(await store.scan(''))).toEqual(model)
        expect(await store.list()).toEqual(copies.map(({ id }) => ({ id })))
        const keys = (await base.scan('')).map(([key]) => key)
        if (copies.length === 0) expect(keys.join()).not.toMatch(/undo|labels/)
      }
    }),
    { seed: 9, numRuns: 150 },
  ))

test('a revert frees all that was written since, its own records included', async () => {
  const base = createMemoryStore()
  const store = await SnapshotStore.open(base)
  const first = await store.snapshot()
  await store.write(new Map([['a', Uint8Array.of(1)]]))
  await store.snapshot()
  await store.write(new Map([['b', Uint8Array.of(2)]]))
  await store.revert(first)
  expect((await base.scan('')).map(([key]) => key)).toEqual(['snapshots'])
  expect(await store.snapshot()).toBe(3)
})
