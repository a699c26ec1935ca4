import { hexToBytes } from '@noble/hashes/utils.js'
import { hexDigits } from '../utils/hex.ts'
import { insert, remove } from './edit.ts'
import { TrieNodeError } from './errors.ts'
import { firstNibble, type Nibbles, toNibbles } from './nibbles.ts'
import {
  encodeNode,
  hashNode,
  isEmbedded,
  type Link,
  type NodeSource,
  resolveLink,
  type TrieNode,
} from './node.ts'

/** keccak256 of the RLP of an empty string. */
export const emptyRoot: Uint8Array = hexToBytes(
  '56e81f171bcc55a6ff8345e692c0f86e5b48e01b996cadc001622fb5e363b421',
)

const emptyRootHex = hexDigits(emptyRoot)

const noStoredNodes: NodeSource = {
  load: async () => {
    throw new TrieNodeError('This trie has no stored nodes.')
  },
}

/**
 * An immutable Merkle Patricia trie with Ethereum's encoding. An edit returns a new trie that shares
 * its untouched nodes with this one. Nothing is hashed until a root or a proof is asked for.
 * Keys are used as given: hash them first for a secure trie.
 */
export class Trie {
  readonly top: Link | undefined
  readonly #source: NodeSource

  private constructor(source: NodeSource, top: Link | undefined) {
    this.#source = source
    this.top = top
  }

  /** A trie that lives in memory alone. */
  static empty(): Trie {
    return new Trie(noStoredNodes, undefined)
  }

  static at(source: NodeSource, root: Uint8Array): Trie {
    return new Trie(source, hexDigits(root) === emptyRootHex ? undefined : root)
  }

  root(): Uint8Array {
    if (!this.top) return emptyRoot
    return this.top instanceof Uint8Array ? this.top : hashNode(this.top)
  }

  get(key: Uint8Array): Promise<Uint8Array | undefined> {
    return this.#descend(toNibbles(key))
  }

  /** An empty value deletes the key, as in Ethereum. */
  async put(key: Uint8Array, value: Uint8Array): Promise<Trie> {
    if (value.length === 0) return this.delete(key)
    return new Trie(this.#source, await insert(this.#source, this.top, toNibbles(key), value))
  }

  async delete(key: Uint8Array): Promise<Trie> {
    return new Trie(this.#source, await remove(this.#source, this.top, toNibbles(key)))
  }

  /** The encoded nodes from the root towards `key`, as in EIP-1186. It proves absence too. */
  async prove(key: Uint8Array): Promise<Uint8Array[]> {
    const proof: Uint8Array[] = []
    await this.#descend(toNibbles(key), (node) => {
      if (proof.length === 0 || !isEmbedded(node)) proof.push(encodeNode(node))
    })
    return proof
  }

  /** Every key and value, in key order. */
  entries(): AsyncGenerator<[key: Uint8Array, value: Uint8Array]> {
    return this.#entriesBelow(this.top, '')
  }

  async #descend(key: Nibbles, visit?: (node: TrieNode) => void): Promise<Uint8Array | undefined> {
    let path = key
    for (let link = this.top; link; ) {
      const node = await resolveLink(this.#source, link)
      visit?.(node)
      if (node.kind === 'leaf') return node.path === path ? node.value : undefined
      if (node.kind === 'extension') {
        link = path.startsWith(node.path) ? node.child : undefined
        path = path.slice(node.path.length)
      } else {
        if (path === '') return node.value
        link = node.children[firstNibble(path)]
        path = path.slice(1)
      }
    }
    return undefined
  }

  async *#entriesBelow(
    link: Link | undefined,
    path: Nibbles,
  ): AsyncGenerator<[Uint8Array, Uint8Array]> {
    if (!link) return
    const node = await resolveLink(this.#source, link)
    if (node.kind === 'leaf') yield [hexToBytes(path + node.path), node.value]
    else if (node.kind === 'extension') yield* this.#entriesBelow(node.child, path + node.path)
    else {
      if (node.value) yield [hexToBytes(path), node.value]
      for (const [slot, child] of node.children.entries())
        yield* this.#entriesBelow(child, path + slot.toString(16))
    }
  }
}
