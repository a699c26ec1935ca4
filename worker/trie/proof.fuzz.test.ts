import fc from 'fast-check'
import { concat, keccak256, toBytes, toHex, toRlp } from 'viem'
import { expect, test } from 'vitest'
import { fuzzing } from '../../e2e/support/fuzz.ts'
import { mutate, mutation } from '../../e2e/support/mutation.ts'
import { decodeNode } from './node.ts'
import { verifyProof } from './proof.ts'
import { Trie } from './trie.ts'

// Short keys and values give embedded nodes, and long ones hashed nodes.
const entries = Array.from({ length: 60 }, (_, index) => {
  const hash = keccak256(toHex(index), 'bytes')
  return [hash.subarray(0, index % 2 ? 32 : 2), hash.subarray(0, index % 3 ? 1 : 32)]
})
let trie = Trie.empty()
for (const [key, value] of entries.slice(0, 40)) trie = await trie.put(key, value)

const entry = fc.constantFrom(...entries)
const outcomeOf = (reading) => reading.catch((error) => error.name)

test('a changed proof gives the true value or is refused', async () => {
  const property = fc.asyncProperty(entry, fc.nat(), mutation, async ([key], place, change) => {
    const proof = await trie.prove(key)
    const at = place % proof.length
    const changed = proof.with(at, mutate(proof[at], change))
    expect(await outcomeOf(verifyProof(trie.root(), key, changed))).toBeOneOf([
      'InvalidProofError',
      await trie.get(key),
    ])
  })
  await fc.assert(property, fuzzing(500))
})

test('any bytes under their own hash give a value, an absence or a refusal', async () => {
  const { item } = fc.letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 3 },
      fc.uint8Array({ maxLength: 33 }),
      fc.array(tie('item'), { minLength: 2, maxLength: 2 }),
      fc.array(tie('item'), { minLength: 17, maxLength: 17, depthIdentifier: 'item' }),
    ),
  }))
  const real = await trie.prove(entries[0][0])
  const node = fc.oneof(
    fc.uint8Array(),
    item.map((one) => toRlp(one, 'bytes')),
    fc.tuple(fc.constantFrom(...real), mutation).map(([one, change]) => mutate(one, change)),
  )
  const property = fc.asyncProperty(node, entry, async (bytes, [key]) => {
    const outcome = await outcomeOf(verifyProof(keccak256(bytes, 'bytes'), key, [bytes, ...real]))
    if (typeof outcome === 'string') expect(outcome).toBe('InvalidProofError')
  })
  await fc.assert(property, fuzzing(1000))
})

test('lists that are many or deep are refused before they are decoded', () => {
  const listOf = (size) => toBytes(0xfa000000 + size)
  const deep = Array.from({ length: 30_000 }, (_, depth) => listOf(4 * (29_999 - depth)))
  const wide = [listOf(2 ** 24 - 1), new Uint8Array(2 ** 24 - 1).fill(0xc0)]
  for (const parts of [deep, wide])
    expect(() => decodeNode(concat(parts))).toThrow(
      expect.objectContaining({
        name: 'TrieNodeError',
        cause: expect.objectContaining({ message: expect.stringContaining('at most 17 items') }),
      }),
    )
})
