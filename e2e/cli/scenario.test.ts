import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { main } from './command.ts'

const example = fileURLToPath(new URL('../../worker/scenario/examples/reorg.txt', import.meta.url))

function crossyard(args, input = '') {
  return spawnSync(process.execPath, [main, ...args], {
    input,
    encoding: 'utf8',
  })
}

test('scenario exits with 0 when every assertion holds', () => {
  const stdout = `${example}: 7 assertions hold, and the head is b3.\n`
  expect(crossyard(['scenario', example])).toMatchObject({ status: 0, stdout, stderr: '' })
})

test('scenario exits with 1 and the line when one fails', () => {
  const stderr = '-: line 2: The head is g0, not b1.\n'
  expect(crossyard(['scenario', '-'], 'chain g0 b1\ntop b1')).toMatchObject({ status: 1, stderr })
})

test('a missing file gets one line and no stack trace', () => {
  const stderr = 'error: Cannot read absent.txt: no such file or directory.\n'
  expect(crossyard(['scenario', 'absent.txt'])).toMatchObject({ status: 1, stderr })
})

test('help lists the commands, and a mistyped one gets a suggestion', () => {
  expect(crossyard(['--help']).stdout).toContain('scenario <file...>')
  const stderr = expect.stringContaining('Did you mean scenario?')
  expect(crossyard(['scenaro'])).toMatchObject({ status: 1, stderr })
})
