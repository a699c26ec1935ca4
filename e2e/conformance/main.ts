// npm run conformance -- FOLDER
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { loadFastRecovery } from '../../worker/utils/fastRecovery.ts'
import { loadFastKeccak } from '../../worker/utils/keccak.ts'
import { runFixtures, summarize } from './runner.ts'

const [folder, ...extra] = process.argv.slice(2)
// npm runs scripts in the project's root, and says in INIT_CWD where it was called.
const path = resolve(process.env.INIT_CWD ?? '.', folder ?? '')

if (folder === undefined || extra.length > 0) {
  console.error('Give one folder of ethereum/tests fixtures: npm run conformance -- FOLDER')
  process.exitCode = 2
} else if (!existsSync(path)) {
  console.error(`There is no folder ${path}.`)
  process.exitCode = 2
} else {
  await Promise.all([loadFastKeccak(), loadFastRecovery()])
  const tally = await runFixtures(path, console.log)
  if (tally.passed + tally.failed === 0) console.error(`No case under ${path} could be run.`)
  console.log(summarize(tally).join('\n'))
  process.exitCode = tally.failed > 0 || tally.passed === 0 ? 1 : 0
}
