/** Bytes that are not a trie node, or a node that should exist and does not. */
export class TrieNodeError extends Error {
  override name = 'TrieNodeError'
}

export class InvalidProofError extends Error {
  override name = 'InvalidProofError'
}
