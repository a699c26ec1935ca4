import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify, stripVTControlCharacters } from 'node:util'
import { projectRoot } from '../../.scripts/paths.ts'

/** Without what npm and Playwright pass to their children, which would configure the consumer's own. */
function consumerEnv(extra) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|TEST_|PW_|PWTEST|FORCE_COLOR)/.test(name),
  )
  return { ...Object.fromEntries(inherited), NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1', ...extra }
}

/** The environment for tools that have no business with other hosts. */
export const localOnly = {
  NODE_OPTIONS: `--import=${new URL('localFetchOnly.js', import.meta.url)}`,
}

/** Resolves with the command's output. A failure holds all of it. */
export async function run(cwd, [command, ...args], env = {}) {
  const options = { cwd, env: consumerEnv(env), maxBuffer: 2 ** 26 }
  const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`)
  })
  return stdout
}

/** Packs the built package into `folder`. It packs a copy, since npm 10 would first rebuild dist/. */
export async function pack(folder) {
  const copy = join(folder, 'package')
  const manifest = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'))
  mkdirSync(copy)
  for (const path of new Set(manifest.files.map((pattern) => pattern.split('/*')[0])))
    cpSync(join(projectRoot, path), join(copy, path), { recursive: true })
  const scripts = { ...manifest.scripts, prepare: undefined }
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts }))
  const name = await run(copy, ['npm', 'pack', '--silent', '--pack-destination', folder])
  return join(folder, name.trim())
}

/** Copies one of the apps beside this file to `folder`, and installs the package in it from `source`. */
export async function install(app, folder, source) {
  cpSync(join(import.meta.dirname, app), folder, { recursive: true })
  const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--include=dev']
  await run(folder, ['npm', 'install', ...flags, source])
  return folder
}

/** Starts a server on a free port, and resolves once it has printed its address. */
export async function serve(cwd, [script, ...args]) {
  const child = spawn(process.execPath, [script, ...args], { cwd, env: consumerEnv(localOnly) })
  const exited = once(child, 'exit')
  let output = ''
  const url = await new Promise((resolve, reject) => {
    const read = (chunk) => {
      output += stripVTControlCharacters(String(chunk))
      const [address] = /http:\/\/(localhost|127\.0\.0\.1):\d+\S*(?=\s)/.exec(output) ?? []
      if (address) resolve(address)
    }
    child.stdout.on('data', read)
    child.stderr.on('data', read)
    exited.then(() => reject(new Error(`The server ended:\n${output}`)))
  })
  async function stop() {
    child.kill()
    await exited
  }
  return { url, stop, output: () => output }
}
