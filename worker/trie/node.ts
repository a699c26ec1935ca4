import { type NestedUint8Array, RLP } from '@ethereumjs/rlp'
import { toRlp } from 'viem'
import { keccak256 } from '../utils/keccak.ts'
import { TrieNodeError } from './errors.ts'
import { type Nibbles, packPath, unpackPath } from './nibbles.ts'

export type Leaf = { readonly kind: 'leaf'; readonly path: Nibbles; readonly value: Uint8Array }
export type Extension = { readonly kind: 'extension'; readonly path: Nibbles; readonly child: Link }
export type Branch = {
  readonly kind: 'branch'
  readonly children: readonly (Link | undefined)[]
  readonly value: Uint8Array | undefined
}
export type TrieNode = Leaf | Extension | Branch

/** A node in memory, or the hash of a stored one. */
export type Link = TrieNode | Uint8Array

/** Where a trie finds the nodes that it holds only by hash. */
export type NodeSource = { load(hash: Uint8Array): Promise<TrieNode> }

type Item = Uint8Array | Item[]
type Encoding = { items: Item[]; bytes: Uint8Array; hash?: Uint8Array }

const none = new Uint8Array()
const hashLength = 32
const listPrefix = 0xc0

// Nodes never change, so each is encoded and hashed at most once.
const encodings = new WeakMap<TrieNode, Encoding>()

function encodingOf(node: TrieNode): Encoding {
  let encoding = encodings.get(node)
  if (!encoding) {
    const items = itemsOf(node)
    // viem's encoder fills one buffer, and is three times as fast as ethereumjs's.
    encoding = { items, bytes: toRlp(items, 'bytes') }
    encodings.set(node, encoding)
  }
  return encoding
}

function itemsOf(node: TrieNode): Item[] {
  if (node.kind === 'leaf') return [packPath(node.path, true), node.value]
  if (node.kind === 'extension') return [packPath(node.path, false), linkItem(node.child)]
  return [...node.children.map(linkItem), node.value ?? none]
}

function linkItem(link: Link | undefined): Item {
  if (link === undefined || link instanceof Uint8Array) return link ?? none
  return isEmbedded(link) ? encodingOf(link).items : hashNode(link)
}

export function encodeNode(node: TrieNode): Uint8Array {
  return encodingOf(node).bytes
}

export function hashNode(node: TrieNode): Uint8Array {
  const encoding = encodingOf(node)
  encoding.hash ??= keccak256(encoding.bytes)
  return encoding.hash
}

/** A node shorter than a hash lives inside its parent. */
export function isEmbedded(node: TrieNode): boolean {
  return encodeNode(node).length < hashLength
}

/** A copy of `node` that holds its children as its encoding does: by hash, unless embedded. */
export function detachNode(node: TrieNode, visit: (child: TrieNode) => void): TrieNode {
  const detach = (link: Link): Link => {
    if (link instanceof Uint8Array || isEmbedded(link)) return link
    visit(link)
    return hashNode(link)
  }
  if (node.kind === 'leaf') return node
  if (node.kind === 'extension') return { ...node, child: detach(node.child) }
  return { ...node, children: node.children.map((child) => child && detach(child)) }
}

/** Where the payload of the RLP item at `at` begins, and where it ends. */
function spanOf(bytes: Uint8Array, at: number): [start: number, end: number] {
  const first = bytes[at] ?? 0
  if (first < 0x80) return [at, at + 1]
  const size = first - (first < listPrefix ? 0x80 : listPrefix)
  if (size <= 55) return [at + 1, at + 1 + size]
  const start = at + 1 + size - 55
  return [start, start + bytes.subarray(at + 1, start).reduce((sum, digit) => sum * 256 + digit, 0)]
}

/** The RLP decoder's cost grows with the lists in its input, and a node has few and short ones. */
function checkShape(bytes: Uint8Array): void {
  let [at] = spanOf(bytes, 0)
  for (let count = 1; at < bytes.length; count++) {
    const [, end] = spanOf(bytes, at)
    if (count > 17 || ((bytes[at] ?? 0) >= listPrefix && end - at >= hashLength))
      throw new Error('Expected at most 17 items, and only short nodes among them.')
    at = end
  }
}

export function decodeNode(bytes: Uint8Array): TrieNode {
  try {
    checkShape(bytes)
    return nodeFromItems(RLP.decode(bytes))
  } catch (cause) {
    throw new TrieNodeError('The bytes are not a trie node.', { cause })
  }
}

function nodeFromItems(items: Uint8Array | NestedUint8Array): TrieNode {
  if (!Array.isArray(items)) throw new Error('Expected a list.')
  const [first, second] = items
  const last = items.at(-1)

  if (items.length === 17 && last instanceof Uint8Array) {
    const children = items.slice(0, 16).map(linkFromItem)
    return { kind: 'branch', children, value: last.length > 0 ? last : undefined }
  }
  const prefix = items.length === 2 && first instanceof Uint8Array ? unpackPath(first) : undefined
  if (prefix?.isLeaf && second instanceof Uint8Array)
    return { kind: 'leaf', path: prefix.path, value: second }

  const child = prefix && !prefix.isLeaf && prefix.path !== '' && second && linkFromItem(second)
  if (!child) throw new Error('Expected a branch, a leaf or an extension.')
  return { kind: 'extension', path: prefix.path, child }
}

function linkFromItem(item: Uint8Array | NestedUint8Array): Link | undefined {
  if (Array.isArray(item)) return nodeFromItems(item)
  if (item.length === 0) return undefined
  if (item.length !== hashLength) throw new Error('Expected a hash.')
  return item
}

export function resolveLink(source: NodeSource, link: Link): TrieNode | Promise<TrieNode> {
  return link instanceof Uint8Array ? source.load(link) : link
}
