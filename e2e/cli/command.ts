import { spawn } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { mkdirSync, symlinkSync } from 'node:fs'
import { createRequire } from 'node:module'
import { createServer } from 'node:net'
import { dirname, join } from 'node:path'
import { projectRoot } from '../../.scripts/paths.ts'

/** The built command, as users get it. */
export const main = join(projectRoot, 'dist/worker/cli/main.js')

/** Starts a program. `until(pattern)` resolves with the first match in what it prints. */
export function startProgram(file, args, { env = {}, cwd = undefined } = {}) {
  const { CROSSYARD_PRIVATE_KEY: _, ...inherited } = process.env
  const child = spawn(file, args, { cwd, env: { ...inherited, ...env } })
  const kill = () => void child.kill('SIGKILL')
  process.once('exit', kill)
  const printed = { stdout: '', stderr: '' }
  for (const stream of ['stdout', 'stderr'])
    child[stream].on('data', (chunk) => {
      printed[stream] += chunk
      child.emit('printed')
    })
  let hasEnded = false
  const ended = once(child, 'close').then(([code]) => {
    hasEnded = true
    process.off('exit', kill)
    return { code, ...printed }
  })
  const output = () => printed.stdout + printed.stderr
  return {
    ended,
    output,
    async until(pattern) {
      while (!pattern.test(output())) {
        if (hasEnded) throw new Error(`It ended without printing ${pattern}:\n${output()}`)
        await Promise.race([once(child, 'printed'), ended])
      }
      return pattern.exec(output())
    },
    stop(signal = 'SIGINT') {
      child.kill(signal)
      return ended
    },
  }
}

export const start = (args, options) => startProgram(process.execPath, [main, ...args], options)
export const crossyard = (args, options) => start(args, options).ended

/** The binary itself, since npm's launcher needs an install script. */
export function cast(...args) {
  const arch = process.arch === 'x64' ? 'amd64' : process.arch
  const name = `@foundry-rs/cast-${process.platform}-${arch}/package.json`
  const folder = dirname(createRequire(import.meta.url).resolve(name))
  return startProgram(join(folder, 'bin', 'cast'), args).ended
}

/** Lets modules in `folder` import the package, viem and wagmi, as in a project that has installed them. */
export function installInto(folder) {
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(projectRoot, join(folder, 'node_modules/crossyard'), 'junction')
  for (const path of ['node_modules/viem', 'node_modules/wagmi'])
    symlinkSync(join(projectRoot, path), join(folder, path), 'junction')
}

/**
 * For a server that must come back on the same port. It is below the range from which systems hand
 * out ports, where another test's socket could take it while the server is down.
 */
export async function freePort() {
  for (;;) {
    const port = randomInt(20_000, 30_000)
    const server = createServer().listen(port, '127.0.0.1')
    try {
      await once(server, 'listening')
    } catch (error) {
      if (error.code === 'EADDRINUSE') continue
      throw error
    }
    await once(server.close(), 'close')
    return port
  }
}
