import { defineConfig } from '@playwright/test'
import { findBrowser, leanBrowser } from './e2e/support/findBrowser.ts'

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  // Consumer apps run their own specs, against the packed tarball.
  testIgnore: '**/consumers/*/**',
  // The built package needs no transform, and it is megabytes.
  build: { external: ['**/dist/**'] },
  fullyParallel: true,
  workers: 2,
  forbidOnly: !!process.env.CI,
  // Generous, so that a busy machine fails nothing.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: findBrowser(), args: leanBrowser } },
})
