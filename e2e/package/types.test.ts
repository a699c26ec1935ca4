import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { projectRoot } from '../../.scripts/paths.ts'

test('the SDK’s type tests, *.test-d.ts, compile', () => {
  const command = 'npx tsc -p e2e/package/tsconfig.types.json'
  const { status, stdout } = spawnSync(command, { cwd: projectRoot, shell: true, encoding: 'utf8' })
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' })
})
