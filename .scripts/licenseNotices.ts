import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { projectRoot } from './paths.ts'

type Manifest = { name: string; version: string; license?: string }

/** These are compiled into the contracts' bytecode, where no bundler sees them. */
const solidityPackages = [
  '@openzeppelin/contracts',
  '@hyperbridge/core',
  '@polytope-labs/solidity-merkle-trees',
]

const packageFolder = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/

/** The name, version and licence of each package that one of `modulePaths` comes from. */
export function licenseNotices(modulePaths: readonly string[]): string {
  const folders = new Set([
    ...modulePaths.flatMap((path) => packageFolder.exec(path)?.[0] ?? []),
    ...solidityPackages.map((name) => join(projectRoot, 'node_modules', name)),
  ])
  const intro =
    'The built worker and contracts hold code from these packages, unmodified. The source of each is in its npm package.'
  return `${['# Third-party notices', intro, ...[...folders].map(notice).sort()].join('\n\n')}\n`
}

function notice(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8')
  const { name, version, license = 'see its package' }: Manifest = JSON.parse(read('package.json'))
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry))
  const heading = `## ${name} ${version} (${license})`
  return file ? `${heading}\n\n~~~~\n${read(file).trim()}\n~~~~` : heading
}
