import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

/** The binary itself and not npm's launcher, so that the process we stop is the tool. */
export function foundryPath(tool: 'anvil' | 'cast' | 'forge'): string {
  const require = createRequire(import.meta.url)
  const arch = process.arch === 'x64' ? 'amd64' : process.arch
  const manifest = require.resolve(`@foundry-rs/${tool}-${process.platform}-${arch}/package.json`)
  return join(dirname(manifest), 'bin', process.platform === 'win32' ? `${tool}.exe` : tool)
}
