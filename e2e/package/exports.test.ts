// After an intended change of the API: npm run build && npx vitest run e2e/package --update
import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { projectRoot } from '../../.scripts/paths.ts'

const manifest = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'))
const entryPoints = Object.keys(manifest.exports)
  .filter((path) => !/\*|\.json$|\/worker$/.test(path))
  .map((path) => path.replace('.', 'crossyard'))

/** In the project's root, where the package's own name resolves to its build. */
async function runInNode(script) {
  const args = ['--input-type=module', '--eval', script]
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: projectRoot })
  return JSON.parse(stdout)
}

const listExports = (paths) =>
  runInNode(`
    const lists = {}
    for (const path of ${JSON.stringify(paths)}) lists[path] = Object.keys(await import(path))
    console.log(JSON.stringify(lists))
  `)

test('the exports are those of the snapshot, on every platform', async () => {
  const twins = Object.entries(manifest.exports).filter(([, target]) => target.node)
  const lists = await listExports([...entryPoints, ...twins.map(([, target]) => target.default)])
  for (const [path, target] of twins)
    expect(lists[target.default]).toEqual(lists[path.replace('.', 'crossyard')])

  const text = entryPoints.map((path) => [path, ...lists[path]].join('\n  ')).join('\n\n')
  await expect(`${text}\n`).toMatchFileSnapshot('exports.txt')
})

test('every error class extends viem’s BaseError', async () => {
  const strays = await runInNode(`
    import { BaseError } from 'viem'
    const strays = []
    for (const path of ${JSON.stringify(entryPoints)})
      for (const [name, value] of Object.entries(await import(path)))
        if (/^[A-Z].*Error$/.test(name) && !(value.prototype instanceof BaseError)) strays.push(name)
    console.log(JSON.stringify(strays))
  `)
  expect(strays).toEqual([])
})

test.each(['node', 'browser'])(
  'a server renders with the %s build, starts nothing and exits',
  async (platform) => {
    const { html, started } = await runInNode(`
      import { existsSync } from 'node:fs'
      import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
      import { createElement as h } from 'react'
      import { renderToString } from 'react-dom/server'
      import { createConfig, WagmiProvider } from 'wagmi'
      import { useBalances, useMessageHistory } from 'crossyard/react'
      import { wagmiDevnet } from './dist/worker/wagmi/${platform}.js'

      let started = false
      const worker = () => { started = true }
      const persist = 'test-results/never-opened'
      const { chains, transports, connectors } = wagmiDevnet({ persist, worker, announce: true })
      const config = createConfig({ chains, transports, connectors, ssr: true })
      const App = () => useMessageHistory().status + ' ' + useBalances().fetchStatus
      const app = h(QueryClientProvider, { client: new QueryClient() }, h(App))
      const html = renderToString(h(WagmiProvider, { config }, app))
      process.on('exit', () =>
        console.log(JSON.stringify({ html, started: started || existsSync(persist) })))
    `)
    expect({ html, started }).toEqual({ html: 'pending idle', started: false })
  },
)
