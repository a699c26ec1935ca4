import { defineConfig } from '@playwright/test'

export default defineConfig({
  testDir: 'tests',
  expect: { timeout: 60_000 },
  timeout: 180_000,
  use: { baseURL: process.env.APP_URL, launchOptions: { executablePath: process.env.CHROME_PATH } },
})
