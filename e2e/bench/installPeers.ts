import { execSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const folder = join(import.meta.dirname, 'peers')
const binaries = join(folder, 'node_modules/node/bin')

export const node22 = join(binaries, 'node')

const modifiedAt = (path) => statSync(join(folder, path), { throwIfNoEntry: false })?.mtimeMs ?? 0

export function installPeers() {
  if (modifiedAt('node_modules/.package-lock.json') >= modifiedAt('package-lock.json')) return
  const npm = (command, env = process.env) =>
    execSync(`npm ${command} --no-audit --no-fund --loglevel=error`, {
      cwd: folder,
      env,
      stdio: ['ignore', 2, 2],
    })
  npm('ci')
  // An older Node leaves out Hardhat's native engine.
  const PATH = binaries + delimiter + process.env.PATH
  npm('install --no-save --ignore-scripts', { ...process.env, PATH })
}
