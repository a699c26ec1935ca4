import { createMerkleProof, createMPT, verifyMerkleProof } from '@ethereumjs/mpt'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createMemoryStore } from '../store/memoryStore.ts'
import { keccak256 } from '../utils/keccak.ts'
import { InvalidProofError } from './errors.ts'
import { NodeStore } from './nodeStore.ts'
import { verifyProof } from './proof.ts'
import { emptyRoot, Trie } from './trie.ts'

const seeded = { seed: 20261221, numRuns: 40 }

// Few distinct bytes make keys share prefixes and contain one another. Short values embed nodes.
const key = fc
  .array(fc.constantFrom(0x00, 0x01, 0x10, 0x1f, 0xff), { minLength: 1, maxLength: 4 })
  .map((bytes) => Uint8Array.from(bytes))
const value = fc.uint8Array({ minLength: 1, maxLength: 40, size: 'max' })
const edits = fc.array(fc.tuple(key, fc.option(value, { freq: 3 })), { maxLength: 60, size: 'max' })

async function apply(trie, list) {
  let result = trie
  for (const [k, v] of list) result = v ? await result.put(k, v) : await result.delete(k)
  return result
}

// Built from the surviving entries alone: @ethereumjs/mpt 10.1's `del` loses the value of a key
// that is a prefix of the deleted one.
async function reference(list) {
  const mpt = await createMPT()
  const latest = new Map(list.map((edit) => [String(edit[0]), edit]))
  for (const [k, v] of latest.values()) if (v) await mpt.put(k, v)
  return mpt
}

const numbered = (count) =>
  Array.from({ length: count }, (_, i) => [keccak256(Uint8Array.of(i)), new Uint8Array(40).fill(i)])

test('agrees with @ethereumjs/mpt after every edit, and old versions stay readable', () =>
  fc.assert(
    fc.asyncProperty(edits, async (list) => {
      const versions = []
      let trie = Trie.empty()
      for (const [k, v] of list) {
        trie = await apply(trie, [[k, v]])
        versions.push(trie)
        expect(trie.root()).toEqual((await reference(list.slice(0, versions.length))).root())
      }
      for (const [i, [k, v]] of list.entries())
        expect(await versions[i].get(k)).toEqual(v ?? undefined)
    }),
    seeded,
  ))

test('a trie that is saved, reopened with a cold cache and edited has the same root', () =>
  fc.assert(
    fc.asyncProperty(edits, edits, async (before, after) => {
      const store = createMemoryStore()
      const batch = new Map()
      const root = new NodeStore(store).save(await apply(Trie.empty(), before), batch)
      await store.write(batch)

      const edited = await apply(new NodeStore(store).open(root), after)
      expect(edited.root()).toEqual((await reference([...before, ...after])).root())
    }),
    seeded,
  ))

test('proofs of presence and absence pass between us and @ethereumjs/mpt', () =>
  fc.assert(
    fc.asyncProperty(edits, key, value, key, async (list, firstKey, firstValue, probe) => {
      const all = [...list, [firstKey, firstValue]]
      const [trie, mpt] = [await apply(Trie.empty(), all), await reference(all)]
      for (const k of [firstKey, probe]) {
        const expected = await mpt.get(k)
        expect(await verifyMerkleProof(k, await trie.prove(k))).toEqual(expected)
        const theirs = await createMerkleProof(mpt, k)
        expect(await verifyProof(mpt.root(), k, theirs)).toEqual(expected ?? undefined)
      }
    }),
    seeded,
  ))

test('a proof with any one byte changed, or any node left out, is refused', async () => {
  const entries = numbered(50)
  const trie = await apply(Trie.empty(), entries)
  for (const k of [entries[7][0], keccak256(Uint8Array.of(1, 2))]) {
    const proof = await trie.prove(k)
    for (const [index, node] of proof.entries()) {
      const refuse = (nodes) =>
        expect(verifyProof(trie.root(), k, nodes)).rejects.toThrow(InvalidProofError)
      await refuse(proof.toSpliced(index, 1))
      for (let at = 0; at < node.length; at++)
        await refuse(proof.with(index, node.with(at, node[at] ^ 1)))
    }
  }
})

test('an edit stores only the nodes on its path', async () => {
  const entries = numbered(200)
  const nodes = new NodeStore(createMemoryStore())
  const root = nodes.save(await apply(Trie.empty(), entries), new Map())

  const edited = await nodes.open(root).put(entries[3][0], new Uint8Array(40).fill(0xee))
  const batch = new Map()
  nodes.save(edited, batch)
  expect([...batch.values()]).toEqual(await edited.prove(entries[3][0]))
})

test('lists its entries in key order', async () => {
  const keys = [[1, 2], [1], [0, 255], [1, 2, 3]].map((bytes) => Uint8Array.from(bytes))
  const trie = await apply(
    Trie.empty(),
    keys.map((k) => [k, k]),
  )
  const listed = []
  for await (const [k, v] of trie.entries()) listed.push([[...k], [...v]])
  expect(listed).toEqual([[0, 255], [1], [1, 2], [1, 2, 3]].map((bytes) => [bytes, bytes]))
})

test('the empty trie proves every key absent', async () => {
  expect(emptyRoot).toEqual(keccak256(Uint8Array.of(0x80)))
  expect(await verifyProof(emptyRoot, Uint8Array.of(1), [])).toBeUndefined()
})
