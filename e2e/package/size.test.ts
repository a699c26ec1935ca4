import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { rolldown } from 'rolldown'
import { expect, test } from 'vitest'
import { projectRoot } from '../../.scripts/paths.ts'

/** In kB, minified and gzipped. */
const budgets = { dapp: 33, everyExport: 45, worker: 430 }

/** What a dApp needs to quote, send and track messages of both protocols. */
const dappImports = [
  ...['quoteYarTx', 'sendYarTx', 'writeYarContract', 'callYarApp', 'getBalances'],
  ...['quotePost', 'dispatchPost', 'quoteGet', 'dispatchGet', 'claimIsmpTimeout'],
  ...['waitForMessage', 'watchMessage', 'getMessages', 'listMessages'],
  ...['defineCrossyardChain', 'createIsmpHubClient'],
]

const kilobytes = (code) => gzipSync(code, { level: 9 }).length / 1000

/** What a page loads at once for `names` of an entry point, or for all of it, beside the peers. */
async function bundle(path, names) {
  const from = JSON.stringify(join(projectRoot, 'dist', path))
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === 'entry' ? id : null),
    load: (id) => (id === 'entry' ? `export ${names ? `{ ${names} }` : '*'} from ${from}` : null),
  }
  const build = await rolldown({
    input: 'entry',
    plugins: [entry],
    platform: 'browser',
    external: /^(viem|wagmi|react|@tanstack)(\/|$)/,
  })
  const { output } = await build.generate({ minify: true, comments: false })
  const chunks = output.filter((file) => file.type === 'chunk' && !file.isDynamicEntry)
  return {
    size: kilobytes(chunks.map(({ code }) => code).join('')),
    modules: chunks.flatMap(({ moduleIds }) => moduleIds),
    imports: chunks.flatMap(({ imports }) => imports),
  }
}

test('all of crossyard fits its budget, and needs viem alone', async ({ annotate }) => {
  const { size, modules, imports } = await bundle('sdk/index.js')
  await annotate(`${size} kB`)
  expect(modules.filter((id) => /node_modules|dist.worker/.test(id))).toEqual([])
  expect(imports.filter((name) => !name.startsWith('viem'))).toEqual([])
  expect(size).toBeLessThanOrEqual(budgets.everyExport)
})

test('sending and tracking with both protocols fits its budget', async ({ annotate }) => {
  const { size } = await bundle('sdk/index.js', dappImports)
  await annotate(`${size} kB`)
  expect(size).toBeLessThanOrEqual(budgets.dapp)
})

test('crossyard/query needs viem alone', async () => {
  const { imports } = await bundle('sdk/query/index.js')
  expect(imports.filter((name) => !name.startsWith('viem'))).toEqual([])
})

test('a page loads no EVM before the first call', async ({ annotate }) => {
  const { size, modules } = await bundle('worker/wagmi/browser.js')
  await annotate(`${size} kB`)
  expect(modules.filter((id) => /ethereumjs|workerSource/.test(id))).toEqual([])
})

test('the worker fits its budget', async ({ annotate }) => {
  const { workerSource } = await import('../../dist/worker/devnet/workerSource.js')
  const size = kilobytes(workerSource)
  await annotate(`${size} kB`)
  expect(size).toBeLessThanOrEqual(budgets.worker)
})
