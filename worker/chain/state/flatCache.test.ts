import fc from 'fast-check'
import { numberToHex } from 'viem'
import { expect, test, vi } from 'vitest'
import { FlatCache } from './flatCache.ts'

test('a new root answers from its changes and its parent, and leaves the parent as it was', async () => {
  const cache = new FlatCache()
  const read = vi.fn(async () => undefined)
  for (const key of ['0x0A', '0x02']) await cache.get('0xaa', key, read)
  cache.derive('0xaa', '0xbb', new Map([['0x0a', 5]]))
  expect(await cache.get('0xbb', '0x0A', read)).toBe(5)
  expect(await cache.get('0xbb', '0x02', read)).toBeUndefined()
  expect(await cache.get('0xaa', '0x0A', read)).toBeUndefined()
  expect(read).toHaveBeenCalledTimes(2)
})

test('every root of a random tree keeps its own values, however much is evicted', async () => {
  const key = fc.nat(400).map((number) => numberToHex(number))
  const changes = fc.array(fc.tuple(key, fc.nat()), { maxLength: 300, size: 'max' })
  const move = fc.tuple(fc.nat(), changes, fc.array(key, { maxLength: 300, size: 'max' }))
  await fc.assert(
    fc.asyncProperty(fc.array(move, { minLength: 8 }), async (moves) => {
      const cache = new FlatCache()
      const tries = [new Map()]
      for (const [pick, changed, asked] of moves) {
        const parent = pick % tries.length
        cache.derive(numberToHex(parent), numberToHex(tries.length), new Map(changed))
        tries.push(new Map([...tries[parent], ...changed]))
        for (const at of [parent, tries.length - 1]) {
          const answers = []
          for (const one of asked)
            answers.push(await cache.get(numberToHex(at), one, async () => tries[at].get(one)))
          expect(answers).toEqual(asked.map((one) => tries[at].get(one)))
        }
      }
    }),
    { seed: 3, numRuns: 10 },
  )
})
