import { writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

/** The binary itself and not npm's launcher, so that the process we stop is the tool. */
export function foundryPath(tool: 'anvil' | 'cast' | 'forge'): string {
  const require = createRequire(import.meta.url)
  const arch = process.arch === 'x64' ? 'amd64' : process.arch
  const manifest = require.resolve(`@foundry-rs/${tool}-${process.platform}-${arch}/package.json`)
  return join(dirname(manifest), 'bin', process.platform === 'win32' ? `${tool}.exe` : tool)
}

/** Writes a `solc` command into `folder`, over the solc package, since forge would download its own. */
export function writeSolc(folder: string): string {
  const path = join(folder, 'solc.cjs')
  const library = createRequire(import.meta.url).resolve('solc')
  const script = `#!${process.execPath}
const solc = require(${JSON.stringify(library)})
const input = () => require('node:fs').readFileSync(0, 'utf8')
const version = () => 'Version: ' + solc.version().replace('.Emscripten.clang', '')
console.log(process.argv.includes('--version') ? version() : solc.compile(input()))
`
  writeFileSync(path, script, { mode: 0o755 })
  return path
}
