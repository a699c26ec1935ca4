import { bytesToHex } from '@noble/hashes/utils.js'
import { keccak256 } from '../utils/keccak.ts'
import { InvalidProofError } from './errors.ts'
import { decodeNode } from './node.ts'
import { Trie } from './trie.ts'

/** Reads a key under a trusted root. `undefined` means that the key is proven absent. */
export type ProofReader = (root: Uint8Array, key: Uint8Array) => Promise<Uint8Array | undefined>

/**
 * Reads from untrusted nodes, in any order, which may cover several keys and tries.
 * A read that they do not settle rejects with `InvalidProofError`.
 */
export function createProofReader(proof: readonly Uint8Array[]): ProofReader {
  const byHash = new Map(proof.map((bytes) => [bytesToHex(keccak256(bytes)), bytes]))
  return (root, key) =>
    Trie.at(
      {
        async load(hash) {
          const bytes = byHash.get(bytesToHex(hash))
          if (!bytes) throw new InvalidProofError(`The proof lacks node 0x${bytesToHex(hash)}.`)
          try {
            return decodeNode(bytes)
          } catch (cause) {
            throw new InvalidProofError('The proof holds a malformed node.', { cause })
          }
        },
      },
      root,
    ).get(key)
}

/** The value of `key` under `root`, or `undefined` if the proof shows it absent. */
export function verifyProof(
  root: Uint8Array,
  key: Uint8Array,
  proof: readonly Uint8Array[],
): Promise<Uint8Array | undefined> {
  return createProofReader(proof)(root, key)
}
