import { createHash } from 'node:crypto'

/** The function gives a whole number below its argument. */
export function seededRandom(seed: number | string): (below: number) => number {
  let draws = 0
  return (below) =>
    createHash('sha256').update(`${seed}/${draws++}`).digest().readUInt32BE() % below
}
