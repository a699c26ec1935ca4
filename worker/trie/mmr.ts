import { bytesToHex, concatBytes, type Hash, hexToBytes, zeroHash } from 'viem'
import { keccak256 } from '../utils/keccak.ts'

/**
 * The nodes of a Merkle mountain range. Level 0 holds the leaves, and node `i` of a level joins nodes
 * `2i` and `2i + 1` of the one below. Nodes never change, so every past size can still be proven.
 */
export type MmrNodes = {
  get(level: number, index: number): Promise<Hash>
  set(level: number, index: number, hash: Hash): void
}

type Multiproof = { multiproof: Hash[]; kIndices: number[] }

type Peak = { level: number; firstLeaf: number }

function join(first: Hash, second: Hash): Hash {
  return bytesToHex(keccak256(concatBytes([hexToBytes(first), hexToBytes(second)])))
}

/** One perfect tree for each set bit of the count, from left to right. */
function peaksOf(leafCount: number): Peak[] {
  const peaks: Peak[] = []
  for (let firstLeaf = 0; firstLeaf < leafCount; ) {
    const level = (leafCount - firstLeaf).toString(2).length - 1
    peaks.push({ level, firstLeaf })
    firstLeaf += 2 ** level
  }
  return peaks
}

/** Folds peaks from the right, with the right side first in each hash. */
async function bag(nodes: MmrNodes, peaks: readonly Peak[]): Promise<Hash> {
  const hashes = peaks.map(({ level, firstLeaf }) => nodes.get(level, firstLeaf / 2 ** level))
  return (await Promise.all(hashes)).reduceRight((right, left) => join(right, left))
}

export async function appendLeaf(nodes: MmrNodes, leafCount: number, leaf: Hash): Promise<void> {
  let hash = leaf
  for (let level = 0, index = leafCount; ; level++, index = (index - 1) / 2) {
    nodes.set(level, index, hash)
    if (index % 2 === 0) return
    hash = join(await nodes.get(level, index - 1), hash)
  }
}

/** Zero for an empty range. */
export async function mmrRoot(nodes: MmrNodes, leafCount: number): Promise<Hash> {
  return leafCount === 0 ? zeroHash : bag(nodes, peaksOf(leafCount))
}

/** Proves the leaves at `indices`, which ascend. A `kIndex` is a leaf's place under its peak. */
export async function proveLeaves(
  nodes: MmrNodes,
  leafCount: number,
  indices: readonly number[],
): Promise<Multiproof> {
  const last = indices.at(-1)
  if (
    last === undefined ||
    last >= leafCount ||
    indices.some((index, at) => index <= (indices[at - 1] ?? -1))
  )
    throw new RangeError(`Expected ascending leaf indices below ${leafCount}.`)

  const proof: Multiproof = { multiproof: [], kIndices: [] }
  const peaks = peaksOf(leafCount)
  for (const peak of peaks.filter(({ firstLeaf }) => firstLeaf <= last)) {
    const { level: top, firstLeaf } = peak
    let known = indices.filter((index) => index >= firstLeaf && index < firstLeaf + 2 ** top)
    proof.kIndices.push(...known.map((index) => index - firstLeaf))
    if (known.length === 0) proof.multiproof.push(await bag(nodes, [peak]))
    for (let level = 0; level < top; level++) {
      const present = new Set(known)
      for (const index of known) {
        const sibling = index % 2 === 0 ? index + 1 : index - 1
        if (!present.has(sibling)) proof.multiproof.push(await nodes.get(level, sibling))
      }
      known = [...new Set(known.map((index) => Math.floor(index / 2)))]
    }
  }
  const trailing = peaks.filter(({ firstLeaf }) => firstLeaf > last)
  if (trailing.length > 0) proof.multiproof.push(await bag(nodes, trailing))
  return proof
}
