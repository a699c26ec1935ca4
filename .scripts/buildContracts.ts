// Compiles each folder of sdk/contracts, or those named as arguments, to
// sdk/contracts/generated/<folder>.ts, which exports `<contract>Abi` and `<contract>Bytecode`. Code that
// should not bundle a whole ABI takes `<contract>Errors`, or `<contract>CoreAbi` if it has one.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join, posix, sep } from 'node:path'
import { coreNames } from './abiSlices.ts'
import { projectRoot } from './paths.ts'
import { renderAbi } from './renderAbi.ts'
import { type Artifact, compileSolidity } from './solidity.ts'
import { readSource } from './soliditySources.ts'

const contractsFolder = 'sdk/contracts'
const outputFolder = join(projectRoot, contractsFolder, 'generated')

function listFolders(): string[] {
  return readdirSync(join(projectRoot, contractsFolder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'generated')
    .map((entry) => entry.name)
}

function readFolder(folder: string): Record<string, string> {
  const paths = readdirSync(join(projectRoot, contractsFolder, folder), { recursive: true })
    .map((name) => posix.join(contractsFolder, folder, ...String(name).split(sep)))
    .filter((path) => path.endsWith('.sol'))
    .sort()
  return Object.fromEntries(paths.map((path) => [path, readSource(path)]))
}

function renderExports(contract: string, { abi, bytecode }: Artifact): string {
  if (abi.length === 0) return ''
  const name = contract.replace(/^(ERC|[A-Z])/, (start) => start.toLowerCase())
  const errors = abi.filter(({ type }) => type === 'error')
  const core = abi.filter((item) => 'name' in item && coreNames[contract]?.includes(item.name))
  const abiLines = [
    `export const ${name}Abi = ${renderAbi(abi)}\n`,
    contract in coreNames ? `export const ${name}CoreAbi = ${renderAbi(core)}\n` : '',
    `export const ${name}Errors = ${renderAbi(errors)}\n`,
  ].join('')
  if (bytecode === '0x') return abiLines
  return `${abiLines}export const ${name}Bytecode: Hex = '${bytecode}'\n`
}

mkdirSync(outputFolder, { recursive: true })
const requested = process.argv.slice(2)
for (const folder of requested.length > 0 ? requested : listFolders()) {
  const artifacts = Object.entries(compileSolidity(readFolder(folder)))
  const header = `// Generated from ${contractsFolder}/${folder}.\nimport { type Hex, parseAbi } from 'viem'\n`
  const body = artifacts.map(([name, artifact]) => renderExports(name, artifact)).join('')
  writeFileSync(join(outputFolder, `${folder}.ts`), header + body)
}
