// Makes sure that the browser tests have a Chrome or Chromium to run in.
import { spawnSync } from 'node:child_process'
import { findBrowser } from '../e2e/support/findBrowser.ts'

function run(command: string): boolean {
  console.log(`No Chrome or Chromium found. Trying: ${command}`)
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
  return spawnSync(command, { shell: true, stdio: 'inherit', env }).status === 0
}

const isRoot = process.getuid?.() === 0

if (!findBrowser()) run(`npx playwright install --no-shell ${isRoot ? '--with-deps ' : ''}chromium`)
if (!findBrowser() && isRoot) run('apt-get update -q && apt-get install -q -y chromium')
if (!findBrowser()) {
  console.error(
    [
      'The tests need Chrome or Chromium, and none could be installed. Do one of these, then run `npm test` again:',
      '- Debian or Ubuntu: sudo apt-get install chromium',
      '- Any system that can download it: npx playwright install chromium',
      '- If you have one already: set CHROME_PATH to its executable',
    ].join('\n'),
  )
  process.exit(1)
}
