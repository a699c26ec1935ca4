// Installs the dependencies unless they are up to date. It runs before any is there, so it is plain JS.
import { spawnSync } from 'node:child_process'
import { statSync } from 'node:fs'

const root = new URL('..', import.meta.url)
const modifiedAt = (path) => statSync(new URL(path, root), { throwIfNoEntry: false })?.mtimeMs ?? 0

const [major, minor] = process.versions.node.split('.').map(Number)
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Crossyard needs Node.js 20.19 or later. This is ${process.versions.node}.`)
  process.exit(1)
}

// npm writes its own copy of the lockfile last, so an interrupted install is repeated.
if (modifiedAt('node_modules/.package-lock.json') < modifiedAt('package-lock.json')) {
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund'
  process.exit(spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' }).status ?? 1)
}
