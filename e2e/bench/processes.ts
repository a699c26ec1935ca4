import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'

/** Runs a script in a fresh process, so that no figure pays for another's heap or warms its code. */
export async function runScript(args, node = process.execPath) {
  const options = { cwd: import.meta.dirname, maxBuffer: 2 ** 26 }
  const { stdout } = await promisify(execFile)(node, args, options)
  return JSON.parse(stdout.trim().split('\n').at(-1))
}

export async function runJob(name, args = [], node = undefined) {
  const folder = mkdtempSync(join(tmpdir(), 'crossyard-bench-'))
  try {
    return await runScript(
      ['--expose-gc', '--import', 'tsx', 'runJob.ts', name, folder, ...args],
      node,
    )
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
