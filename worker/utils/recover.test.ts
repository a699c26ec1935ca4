import fc from 'fast-check'
import { hexToBytes, numberToBytes, recoverPublicKey as viemRecover } from 'viem'
import { expect, test } from 'vitest'
import { loadFastRecovery } from './fastRecovery.ts'
import { recoverPublicKey } from './recover.ts'

const order = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n
const word = fc.oneof(
  { weight: 1, arbitrary: fc.constantFrom(0n, 1n, order - 1n, order, 2n ** 256n - 1n) },
  { weight: 4, arbitrary: fc.bigInt(0n, 2n ** 256n - 1n) },
)

// In this order: there is no way back to JavaScript.
test.each([
  ['JavaScript', async () => {}, 1],
  ['WebAssembly', loadFastRecovery, 2],
])('%s finds the keys that viem finds, and refuses what it refuses', async (_, load, seed) => {
  await load()
  const outcomes = new Set()
  await fc.assert(
    fc.asyncProperty(word, word, word, async (digest, r, s) => {
      const hash = numberToBytes(digest, { size: 32 })
      const signature = numberToBytes((r << 256n) | s, { size: 64 })
      // Each parity twice: the second answer is a remembered one.
      for (const parity of [0, 1, 2, 0, 1]) {
        const expected = await viemRecover({
          hash,
          signature: Uint8Array.of(...signature, parity),
        }).catch(() => undefined)
        outcomes.add(typeof expected)
        const recover = () => recoverPublicKey(hash, signature, parity)
        if (expected) expect(recover()).toEqual(hexToBytes(expected).slice(1))
        else expect(recover).toThrow()
      }
    }),
    { seed, numRuns: 40 },
  )
  expect(outcomes.size).toBe(2)
})
