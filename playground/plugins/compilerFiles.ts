import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import type { Plugin } from 'vite'
import { projectRoot } from '../../.scripts/paths.ts'

const modules = join(projectRoot, 'node_modules')
const merkleTrees = '@polytope-labs/solidity-merkle-trees'

export function readSolidity(prefix: string, folder: string): [path: string, source: string][] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.sol') && !path.includes('node_modules'))
    .map((path) => [
      `${prefix}/${path.replaceAll(sep, '/')}`,
      readFileSync(join(folder, path), 'utf8'),
    ])
}

/** Every source that the editor can import, by its import path, as JSON. */
function library(hyperbridgePackage: string): string {
  const hyperbridge = join(modules, hyperbridgePackage)
  const pinnedTrees = join(hyperbridge, 'node_modules', merkleTrees)
  const trees = existsSync(pinnedTrees) ? pinnedTrees : join(modules, merkleTrees)
  const sources = [
    ...readSolidity('crossyard/contracts', join(projectRoot, 'sdk/contracts')),
    ...readSolidity('@openzeppelin/contracts', join(modules, '@openzeppelin/contracts')),
    ...readSolidity('@hyperbridge/core/contracts', join(hyperbridge, 'contracts')),
    ...readSolidity(`${merkleTrees}/src`, join(trees, 'src')),
  ]
  return JSON.stringify(Object.fromEntries(sources))
}

const files = new Map<string, () => string>([
  ['solc/soljson.js', () => readFileSync(join(modules, 'solc/soljson.js'), 'utf8')],
  ['solc/library1.json', () => library('@hyperbridge/core')],
  ['solc/library2.json', () => library('@hyperbridge/core-v2')],
])

/** Serves the compiler and its library as they are: bundling 11 MB of emscripten gains nothing. */
export function compilerFiles(): Plugin {
  return {
    name: 'compiler-files',
    configureServer({ middlewares }) {
      for (const [path, read] of files)
        middlewares.use(`/${path}`, (_request, response) => {
          const type = path.endsWith('.js') ? 'text/javascript' : 'application/json'
          response.setHeader('content-type', type).end(read())
        })
    },
    generateBundle() {
      for (const [fileName, read] of files)
        this.emitFile({ type: 'asset', fileName, source: read() })
    },
  }
}
