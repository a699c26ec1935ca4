import type { RelayerEarnings, RelayerReport } from 'crossyard/devnet'
import { humanize } from '../lib/format.ts'

const titles = new Map([
  ['yar', 'YAR relayer'],
  ['ismp', 'Message relayer'],
  ['ismp-consensus', 'Consensus relayer'],
])

/** The network's own relayers in words. The user's keep the names that they were given. */
export function relayerTitle(name: string): string {
  const ownRole = /^ismp-(.*(?:fisherman|consensus).*)/.exec(name)?.[1]
  return titles.get(name) ?? (ownRole ? humanize(ownRole.replaceAll('-', ' ')) : name)
}

export function fishermenLast(a: RelayerReport, b: RelayerReport): number {
  return Number(a.name.includes('fisherman')) - Number(b.name.includes('fisherman'))
}

export function stateOf({ isPaused, stalls }: RelayerReport): { label: string; tone: string } {
  if (isPaused) return { label: 'Paused', tone: 'warn' }
  return stalls.length > 0 ? { label: 'Stalled', tone: 'bad' } : { label: 'Running', tone: 'good' }
}

/** Over all chains: every fee that it has won, and the part that has been paid out. */
export function totalsOf(earnings: readonly RelayerEarnings[]): {
  earned: bigint
  withdrawn: bigint
} {
  const sum = (stage: Exclude<keyof RelayerEarnings, 'chainId'>): bigint =>
    earnings.reduce((total, chain) => total + chain[stage], 0n)
  const withdrawn = sum('withdrawn')
  return {
    earned: sum('unclaimed') + sum('accumulated') + sum('withdrawing') + withdrawn,
    withdrawn,
  }
}
