import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    // Playwright's files end in .spec.ts.
    include: ['{sdk,worker,playground,e2e}/**/*.test.{ts,tsx}'],
    // Vitest would leave a core idle, which halves the speed of a two-core machine.
    maxWorkers: Math.min(availableParallelism(), 8),
    // Loading viem and the EVM anew for each file would take longer than most files' tests.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    // Generous, so that a busy machine fails nothing. Speed is for benchmarks to judge.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
})
