import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, test } from '@playwright/test'
import { start } from '../cli/command.ts'
import { localOnly, run } from './consumer.ts'

test("Hardhat's network helpers work on a served chain", async () => {
  test.skip(!process.env.CI, 'Slow: set CI=1 to run it.')
  test.setTimeout(900_000)
  const cwd = mkdtempSync(join(tmpdir(), 'crossyard-hardhat-'))
  const server = start(['serve', '--port', '0', '--json'], { cwd })
  try {
    cpSync(join(import.meta.dirname, 'hardhat'), cwd, { recursive: true })
    await run(cwd, [
      'npm',
      'install',
      '--prefer-offline',
      '--no-audit',
      '--no-fund',
      '--include=dev',
    ])
    const { alpha } = JSON.parse((await server.until(/^.*\n/))[0]).chains
    // Under CI, Hardhat sends no telemetry.
    const env = { ...localOnly, DEVNET_URL: alpha.http }
    const command = ['npx', 'hardhat', 'test', '--no-compile', '--network', 'devnet']
    expect(await run(cwd, command, env)).toContain('5 passing')
  } finally {
    await server.stop()
    rmSync(cwd, { recursive: true, force: true })
  }
})
