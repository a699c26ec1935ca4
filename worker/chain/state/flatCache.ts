import type { Hash, Hex } from 'viem'
import { boundedCache } from '../../utils/boundedCache.ts'

const cachedRoots = 128
const valuesPerRoot = 256

/**
 * Recently used values of tries, by root and key. What a root holds never changes, so nothing goes
 * stale. A new root inherits from the one that it was made of, so the next block walks no trie for them.
 */
export class FlatCache<value> {
  readonly #roots = boundedCache<Hash, Map<string, value>>(cachedRoots)

  async get(root: Hash, key: Hex, read: () => Promise<value>): Promise<value> {
    const values = this.#roots.get(root) ?? this.#start(root, new Map())
    // Another spelling of the key would miss its changes.
    const id = key.toLowerCase()
    if (values.has(id)) return values.get(id) as value
    const value = await read()
    if (values.size >= valuesPerRoot) values.clear()
    values.set(id, value)
    return value
  }

  /** `changes` must be all that differs between the two roots. */
  derive(parent: Hash, root: Hash, changes: ReadonlyMap<Hex, value>): void {
    if (root === parent || changes.size > valuesPerRoot) return
    const inherited = this.#roots.get(parent)
    const fits = inherited && inherited.size + changes.size <= valuesPerRoot
    const values = this.#start(root, new Map(fits ? inherited : []))
    for (const [key, value] of changes) values.set(key.toLowerCase(), value)
  }

  #start(root: Hash, values: Map<string, value>): Map<string, value> {
    this.#roots.set(root, values)
    return values
  }
}
