import { fromRlp, type Hash, type Hex, keccak256, toRlp } from 'viem'

type Item = Hex | readonly Item[]

/** A branch's child, against the same place in the block before. */
type Slot = 'empty' | 'shared' | 'changed'

export type PathNode = {
  hash: Hash
  /** The block before has this very node, so it is stored once. */
  isShared: boolean
  /** The nibbles of the key that lead on from here. For a leaf, those that it holds. */
  nibbles: string
} & ({ kind: 'branch'; slots: Slot[] } | { kind: 'extension' | 'leaf' })

export type TriePath = { nodes: PathNode[]; isPresent: boolean }

type Step = { items: readonly Item[]; hash: Hash; nibbles: string; kind: PathNode['kind'] }

/** Follows a hashed key through a proof. Nodes under 32 bytes sit inside their parents. */
function walk(proof: readonly Hex[], key: Hash): { steps: Step[]; isPresent: boolean } {
  const byHash = new Map<Item, Item>(proof.map((node) => [keccak256(node), fromRlp(node)]))
  const steps: Step[] = []
  let rest = key.slice(2)
  for (let [items] = byHash.values(); typeof items === 'object'; ) {
    const step = { items, hash: keccak256(toRlp(items)), ...describe(items, rest) }
    steps.push(step)
    if (step.kind === 'leaf' || !rest.startsWith(step.nibbles))
      return { steps, isPresent: step.nibbles === rest }
    const child: Item =
      items[step.kind === 'branch' ? Number.parseInt(step.nibbles, 16) : 1] ?? '0x'
    rest = rest.slice(step.nibbles.length)
    items = byHash.get(child) ?? child
  }
  return { steps, isPresent: false }
}

function describe(items: readonly Item[], rest: string): Pick<Step, 'kind' | 'nibbles'> {
  if (items.length === 17) return { kind: 'branch', nibbles: rest.charAt(0) }
  // The first nibble says whether it is a leaf, and whether a padding nibble follows.
  const encoded = String(items[0])
  const flags = Number(encoded.charAt(2))
  return { kind: flags & 2 ? 'leaf' : 'extension', nibbles: encoded.slice(flags & 1 ? 3 : 4) }
}

/** The nodes that prove `key`, compared with the proof of the same key one block earlier. */
export function triePath(key: Hash, proof: readonly Hex[], before: readonly Hex[]): TriePath {
  const { steps, isPresent } = walk(proof, key)
  const earlier = walk(before, key).steps
  const known = new Set(earlier.flatMap(({ hash, items }) => [hash, ...items.map(referenceOf)]))
  const slotOf = (child: Item): Slot =>
    child === '0x' ? 'empty' : known.has(referenceOf(child)) ? 'shared' : 'changed'

  const nodes = steps.map(({ items, hash, nibbles, kind }): PathNode => {
    const node = { hash, nibbles, isShared: known.has(hash) }
    return kind === 'branch'
      ? { ...node, kind, slots: items.slice(0, 16).map(slotOf) }
      : { ...node, kind }
  })
  return { nodes, isPresent }
}

function referenceOf(child: Item): Hex {
  return typeof child === 'string' ? child : keccak256(toRlp(child))
}
