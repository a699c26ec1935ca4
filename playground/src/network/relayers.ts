import type { RelayerEarnings, RelayerReport } from 'crossyard/devnet'
import { amountText, formatList, humanize } from '../lib/format.ts'
import { devnet, feeToken, feeUnitOf } from './devnet.ts'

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

/** `YAR relayer is paused.` */
export function describePaused(relayers: readonly RelayerReport[]): string {
  const names = formatList(relayers.map(({ name }) => relayerTitle(name)))
  return `${names} ${relayers.length === 1 ? 'is' : 'are'} paused.`
}

export async function resume(names: readonly string[]): Promise<void> {
  for (const name of names) await devnet.relayers.resume(name)
  // After "Pause all", a relayer that is added would start paused, though all others run.
  if (!(await devnet.relayers.list()).some(({ isPaused }) => isPaused))
    await devnet.relayers.resume()
}

type Stage = Exclude<keyof RelayerEarnings, 'chainId'>

/** Fees that are not yet in the relayer's hands. */
export const unpaid: Stage[] = ['unclaimed', 'accumulated', 'withdrawing']

/** A relayer's fees at some stages, summed for each unit. `undefined` if it has none. */
export function describeFees(
  earnings: readonly RelayerEarnings[],
  stages: readonly Stage[],
): string | undefined {
  const sums = new Map([[feeToken, 0n]])
  for (const entry of earnings) {
    const unit = feeUnitOf(entry.chainId)
    for (const stage of stages) sums.set(unit, (sums.get(unit) ?? 0n) + entry[stage])
  }
  const amounts = [...sums].flatMap(([unit, sum]) => (sum > 0n ? amountText(sum, unit) : []))
  return amounts.length > 0 ? formatList(amounts) : undefined
}
