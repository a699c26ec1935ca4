import { createMerkleProof, createMPT } from '@ethereumjs/mpt'
import { bytesToHex, hexToBytes, keccak256, pad, toHex } from 'viem'
import { expect, test } from 'vitest'
import { triePath } from './triePath.ts'

const prove = async (trie, key) =>
  (await createMerkleProof(trie, hexToBytes(key))).map((node) => bytesToHex(node))

async function trieOf(keys, value = new Uint8Array(40).fill(1)) {
  const trie = await createMPT()
  for (const key of keys) await trie.put(hexToBytes(key), value)
  return trie
}

const keys = Array.from({ length: 100 }, (_, index) => keccak256(toHex(index)))

test('the nibbles along a path spell the key, if it is there', async () => {
  const trie = await trieOf(keys.slice(50))
  for (const [index, key] of keys.entries()) {
    const { nodes, isPresent } = triePath(key, await prove(trie, key), [])
    expect(isPresent).toBe(index >= 50)
    expect(nodes[0].hash).toBe(bytesToHex(trie.root()))
    expect(`0x${nodes.map(({ nibbles }) => nibbles).join('')}` === key).toBe(isPresent)
  }
})

test('a write changes its own path, and shares all beside it', async () => {
  const trie = await trieOf(keys)
  const [written] = keys
  const other = keys.find((key) => key[2] !== written[2])
  const before = [await prove(trie, written), await prove(trie, other)]
  await trie.put(hexToBytes(written), new Uint8Array(40).fill(2))

  const own = triePath(written, await prove(trie, written), before[0]).nodes
  expect(own.some(({ isShared }) => isShared)).toBe(false)
  expect(own[0].slots.filter((slot) => slot === 'changed')).toHaveLength(1)
  expect(own[0].slots.indexOf('changed')).toBe(Number.parseInt(written[2], 16))

  const [root, ...below] = triePath(other, await prove(trie, other), before[1]).nodes
  expect(root.isShared).toBe(false)
  expect(below.every(({ isShared }) => isShared)).toBe(true)
})

test('follows an extension, and nodes that sit inside their parents', async () => {
  const [first, second] = [pad('0x01'), pad('0x02')]
  const trie = await trieOf([first, second], Uint8Array.of(7))
  const { nodes, isPresent } = triePath(first, await prove(trie, first), [])
  expect(nodes.map(({ kind }) => kind)).toEqual(['extension', 'branch', 'leaf'])
  expect(isPresent).toBe(true)
})

test('an empty trie has no nodes', () => {
  for (const proof of [[], ['0x80']])
    expect(triePath(keys[0], proof, [])).toEqual({ nodes: [], isPresent: false })
})
