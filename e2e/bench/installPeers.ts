import { execFileSync, execSync } from 'node:child_process'
import { existsSync, statSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'

const folder = join(import.meta.dirname, 'peers')
const hardhatNodeMajor = 22

const modifiedAt = (path) => statSync(join(folder, path), { throwIfNoEntry: false })?.mtimeMs ?? 0

/** A Node that Hardhat runs on: this one, or else conda-forge's if micromamba is here to fetch it. */
function findHardhatNode() {
  if (Number.parseInt(process.versions.node, 10) >= hardhatNodeMajor) return process.execPath
  const prefix = join(folder, 'generated/node')
  const node = join(prefix, 'bin/node')
  if (existsSync(node)) return node
  try {
    const source = ['--override-channels', '-c', 'conda-forge', `nodejs>=${hardhatNodeMajor}`]
    execFileSync('micromamba', ['create', '-qy', '-p', prefix, ...source], {
      stdio: ['ignore', 2, 2],
    })
    return node
  } catch (error) {
    if (error.code !== 'ENOENT') throw error
    console.error(
      `Hardhat is left out: it needs Node ${hardhatNodeMajor}, or micromamba to fetch it.`,
    )
    return undefined
  }
}

/** Returns the Node to run Hardhat on, if there is one. */
export function installPeers() {
  const hardhatNode = findHardhatNode()
  const installedAt = modifiedAt('node_modules/.package-lock.json')
  if (installedAt < Math.max(modifiedAt('package-lock.json'), modifiedAt('generated/node'))) {
    // Under an older Node, npm leaves out Hardhat's native engine.
    const PATH = dirname(hardhatNode ?? process.execPath) + delimiter + process.env.PATH
    execSync('npm ci --ignore-scripts --no-audit --no-fund --loglevel=error', {
      cwd: folder,
      env: { ...process.env, PATH },
      stdio: ['ignore', 2, 2],
    })
  }
  return { hardhatNode }
}
