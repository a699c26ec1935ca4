import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { dirname, extname, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { promisify } from 'node:util'
import { projectRoot } from '../../.scripts/paths.ts'

const subPath = '/some/folder/'
const types = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.json': 'application/json',
}

/** Builds the playground in `folder`. The worker that makes the folder does it, and others wait. */
export async function buildOnce(folder: string) {
  const errorFile = join(folder, 'error')
  mkdirSync(dirname(folder), { recursive: true })
  const isFirst = mkdirSync(folder, { recursive: true }) !== undefined
  const outDir = join(folder, 'dist')
  if (isFirst) {
    const args = ['node_modules/vite/bin/vite.js', 'build', 'playground', '--outDir', outDir]
    const building = promisify(execFile)(process.execPath, args, { cwd: projectRoot })
    writeFileSync(errorFile, await building.then(() => '', String))
  }
  while (!existsSync(errorFile)) await setTimeout(200)
  const error = readFileSync(errorFile, 'utf8')
  if (error) throw new Error(error)
  return outDir
}

/** Serves a folder's files under a sub-path. */
export async function serve(folder: string) {
  const server = createServer(async ({ url }, response) => {
    const path = url.slice(subPath.length) || 'index.html'
    const file = url.startsWith(subPath) && (await readFile(join(folder, path)).catch(() => false))
    const headers = { 'content-type': types[extname(path)] ?? 'text/plain' }
    response.writeHead(file ? 200 : 404, headers).end(file || undefined)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `http://127.0.0.1:${server.address().port}${subPath}`, close: () => server.close() }
}
