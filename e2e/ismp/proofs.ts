import { bytesToHex, hexToBytes } from 'viem'
import { appendLeaf } from '../../worker/trie/mmr.ts'

/** A range of `leaves`, in memory. */
export async function mmrOf(leaves) {
  const hashes = new Map()
  const nodes = {
    get: async (level, index) => hashes.get(`${level}/${index}`),
    set: (level, index, hash) => hashes.set(`${level}/${index}`, hash),
  }
  for (const [count, leaf] of leaves.entries()) await appendLeaf(nodes, count, leaf)
  return nodes
}

/** Changes one byte. A negative position counts from the end. */
export function flip(hex, position = -1) {
  const bytes = hexToBytes(hex)
  bytes[(position + bytes.length) % bytes.length] ^= 1
  return bytesToHex(bytes)
}

/** A copy of `list` for each of its items, with one byte of that item changed. */
export function eachFlipped(list, position = -1) {
  return list.map((item, index) => list.with(index, flip(item, position)))
}
