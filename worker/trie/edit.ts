import { commonPrefixLength, firstNibble, type Nibbles } from './nibbles.ts'
import {
  type Branch,
  type Extension,
  type Leaf,
  type Link,
  type NodeSource,
  resolveLink,
  type TrieNode,
} from './node.ts'

const emptyBranch: Branch = {
  kind: 'branch',
  children: Array(16).fill(undefined),
  value: undefined,
}

/** Copies the nodes along `path` and shares all the others. */
export async function insert(
  source: NodeSource,
  link: Link | undefined,
  path: Nibbles,
  value: Uint8Array,
): Promise<TrieNode> {
  if (!link) return { kind: 'leaf', path, value }
  const node = await resolveLink(source, link)

  if (node.kind === 'branch') {
    if (path === '') return { ...node, value }
    const slot = firstNibble(path)
    return withChild(node, slot, await insert(source, node.children[slot], path.slice(1), value))
  }
  if (node.kind === 'leaf' && node.path === path) return { ...node, value }

  const shared = commonPrefixLength(node.path, path)
  const below =
    node.kind === 'extension' && shared === node.path.length ? node.child : split(node, shared)
  return prepend(path.slice(0, shared), await insert(source, below, path.slice(shared), value))
}

/** Returns `link` itself if `path` is absent, and `undefined` if nothing is left. */
export async function remove(
  source: NodeSource,
  link: Link | undefined,
  path: Nibbles,
): Promise<Link | undefined> {
  if (!link) return undefined
  const node = await resolveLink(source, link)

  if (node.kind === 'leaf') return node.path === path ? undefined : link
  if (node.kind === 'extension') {
    if (!path.startsWith(node.path)) return link
    const child = await remove(source, node.child, path.slice(node.path.length))
    if (child === node.child) return link
    return child && prepend(node.path, await resolveLink(source, child))
  }
  if (path === '') return node.value ? collapse(source, { ...node, value: undefined }) : link

  const slot = firstNibble(path)
  const child = await remove(source, node.children[slot], path.slice(1))
  return child === node.children[slot] ? link : collapse(source, withChild(node, slot, child))
}

function withChild(branch: Branch, slot: number, child: Link | undefined): Branch {
  return { ...branch, children: branch.children.with(slot, child) }
}

/** A branch that holds what `node` holds beyond its first `length` nibbles. */
function split(node: Leaf | Extension, length: number): Branch {
  const rest = node.path.slice(length)
  if (node.kind === 'leaf' && rest === '') return { ...emptyBranch, value: node.value }
  const child =
    node.kind === 'extension' && rest.length === 1 ? node.child : { ...node, path: rest.slice(1) }
  return withChild(emptyBranch, firstNibble(rest), child)
}

function prepend(prefix: Nibbles, node: TrieNode): TrieNode {
  if (prefix === '') return node
  if (node.kind === 'branch') return { kind: 'extension', path: prefix, child: node }
  return { ...node, path: prefix + node.path }
}

/** The root hash is canonical only if every branch has two entries or more. */
async function collapse(source: NodeSource, branch: Branch): Promise<TrieNode | undefined> {
  const slot = branch.children.findIndex(Boolean)
  const child = branch.children[slot]
  if (!child) return branch.value && { kind: 'leaf', path: '', value: branch.value }
  if (branch.value || branch.children.findLastIndex(Boolean) !== slot) return branch
  return prepend(slot.toString(16), await resolveLink(source, child))
}
