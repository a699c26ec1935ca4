import { stringify } from 'viem'
import { ConflictingOptionsError } from './errors.ts'
import { type NetworkConfig, type NetworkOptions, resolveNetworkOptions } from './options.ts'

type Tree = Record<string, unknown>

/** Options that steer how a network runs, and leave no mark on its genesis. */
const changeable = [/^ismp\.relayTimeouts$/, /^ismp\.relayers(\.|$)/, /^chains\.[^.]+\.blockTime$/]

/** The stored options with `given` laid over them. Throws if that would make another network. */
export function reconcileOptions(stored: NetworkOptions, given: NetworkOptions): NetworkOptions {
  const merged = merge(stored, given) as NetworkOptions
  // A list of chains replaces the stored list, so that a chain that is left out is a conflict too.
  if (given.chains && merged.chains) {
    const kept = Object.entries(merged.chains).filter(
      ([key]) => given.chains?.[key] || key === 'yar',
    )
    merged.chains = Object.fromEntries(kept)
  }
  assertSameNetwork(resolveNetworkOptions(stored), resolveNetworkOptions(merged))
  return merged
}

export function assertSameNetwork(stored: NetworkConfig, wanted: NetworkConfig): void {
  const conflicts = differences(comparable(stored), comparable(wanted), [])
  if (conflicts.length > 0) throw new ConflictingOptionsError(conflicts)
}

function comparable({ chains, ...rest }: NetworkConfig): Tree {
  return { ...rest, chains: Object.fromEntries(chains.map((chain) => [chain.key, chain])) }
}

function isTree(value: unknown): value is Tree {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

function keysOf(a: Tree, b: Tree): string[] {
  return [...new Set([...Object.keys(a), ...Object.keys(b)])]
}

function merge(under: unknown, over: unknown): unknown {
  if (!isTree(under) || !isTree(over)) return over ?? under
  return Object.fromEntries(keysOf(under, over).map((key) => [key, merge(under[key], over[key])]))
}

function differences(stored: unknown, wanted: unknown, path: readonly string[]): string[] {
  const name = path.join('.')
  if (changeable.some((pattern) => pattern.test(name))) return []
  if (isTree(stored) && isTree(wanted))
    return keysOf(stored, wanted).flatMap((key) =>
      differences(stored[key], wanted[key], [...path, key]),
    )
  if (stringify(stored) === stringify(wanted)) return []
  return [`${name}: stored as ${show(stored)}, now ${show(wanted)}`]
}

function show(value: unknown): string {
  if (value === undefined) return 'absent'
  return isTree(value) ? 'present' : stringify(value).slice(0, 80)
}
