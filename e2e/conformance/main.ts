// npm run conformance -- PATH...
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { loadFastRecovery } from '../../worker/utils/fastRecovery.ts'
import { loadFastKeccak } from '../../worker/utils/keccak.ts'
import { runFixtures, summarize } from './runner.ts'

// npm runs scripts in the project's root, and says in INIT_CWD where it was called.
const paths = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? '.', path))
const missing = paths.find((path) => !existsSync(path))

if (paths.length === 0) {
  console.error('Give folders or tar archives of fixtures: npm run conformance -- PATH...')
  process.exitCode = 2
} else if (missing) {
  console.error(`There is no folder or archive ${missing}.`)
  process.exitCode = 2
} else {
  await Promise.all([loadFastKeccak(), loadFastRecovery()])
  for (const path of paths) {
    if (paths.length > 1) console.log(path)
    const tally = await runFixtures(path, console.log)
    if (tally.passed + tally.failed === 0) console.error(`No case under ${path} could be run.`)
    console.log(summarize(tally).join('\n'))
    if (tally.failed > 0 || tally.passed === 0) process.exitCode = 1
  }
}
