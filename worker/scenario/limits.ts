import { ScenarioError } from './errors.ts'

/** Bounds on a scenario's time and memory. docs/scenarios.md lists them. */
const scenarioLimits = {
  characters: 2 ** 20,
  'characters in a word': 256,
  blocks: 10_000,
  transfers: 10_000,
  accounts: 10_000,
  /** Reorgs back and forth cost the square of their depth. */
  'blocks and transfers sent, applied or undone': 200_000,
} as const

export function assertWithin(line: number, what: keyof typeof scenarioLimits, count: number): void {
  const most = scenarioLimits[what]
  if (count > most) throw new ScenarioError(line, `A scenario may have at most ${most} ${what}.`)
}
