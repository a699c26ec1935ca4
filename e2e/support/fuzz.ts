const setting = (name: string, otherwise: number): number => {
  const value = Number(process.env[name] ?? otherwise)
  if (Number.isInteger(value) && value > 0) return value
  throw new Error(`${name} must be a positive whole number, not "${process.env[name]}".`)
}

/** fast-check's parameters for a fuzz test that makes `runs` runs by default. */
export function fuzzing(runs: number): { seed: number; numRuns: number } {
  return { seed: setting('FUZZ_SEED', 1), numRuns: runs * setting('FUZZ_SCALE', 1) }
}
