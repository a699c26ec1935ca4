import type { Batch, Store } from '../store/store.ts'
import { boundedCache } from '../utils/boundedCache.ts'
import { hexDigits } from '../utils/hex.ts'
import { TrieNodeError } from './errors.ts'
import {
  decodeNode,
  detachNode,
  encodeNode,
  hashNode,
  type NodeSource,
  type TrieNode,
} from './node.ts'
import { Trie } from './trie.ts'

const cachedNodes = 8192

function keyOf(hash: Uint8Array): string {
  return `node/${hexDigits(hash)}`
}

/** Trie nodes kept by hash under `node/` in a store, read on demand behind a bounded cache. */
export class NodeStore implements NodeSource {
  readonly #store: Store
  readonly #cache = boundedCache<string, TrieNode>(cachedNodes)

  constructor(store: Store) {
    this.#store = store
  }

  open(root: Uint8Array): Trie {
    return Trie.at(this, root)
  }

  async load(hash: Uint8Array): Promise<TrieNode> {
    const key = keyOf(hash)
    const cached = this.#cache.get(key)
    if (cached) return cached

    const bytes = await this.#store.get(key)
    if (!bytes) throw new TrieNodeError(`missing trie node 0x${hexDigits(hash)}`)
    const node = decodeNode(bytes)
    this.#cache.set(key, node)
    return node
  }

  /**
   * Adds the trie's new nodes to `batch` and returns its root. Once the batch is written, go on from
   * `open(root)`: the given trie keeps those nodes in memory, and would save them again.
   */
  save(trie: Trie, batch: Batch): Uint8Array {
    const saveNode = (node: TrieNode): void => {
      const key = keyOf(hashNode(node))
      batch.set(key, encodeNode(node))
      this.#cache.set(key, detachNode(node, saveNode))
    }
    if (trie.top && !(trie.top instanceof Uint8Array)) saveNode(trie.top)
    return trie.root()
  }
}
