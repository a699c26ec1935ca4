import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import type { Abi, Hex } from 'viem'
import { projectRoot } from './paths.ts'
import { collectSources } from './soliditySources.ts'

export type Artifact = { abi: Abi; bytecode: Hex; deployedBytecode: Hex }

type CompiledContract = {
  abi: Abi
  evm: { bytecode: { object: string }; deployedBytecode: { object: string } }
}
type CompilerOutput = {
  errors?: { severity: string; formattedMessage: string }[]
  contracts?: Record<string, Record<string, CompiledContract>>
}

const require = createRequire(import.meta.url)
const cacheFolder = join(projectRoot, 'node_modules/.cache/solidity')

/** Compiles sources, keyed by path from the project's root. Returns their contracts by name. */
export function compileSolidity(entries: Record<string, string>): Record<string, Artifact> {
  const { sources, remappings } = collectSources(entries)
  const outputs = { '*': ['abi', 'evm.bytecode.object', 'evm.deployedBytecode.object'] }
  const input = JSON.stringify({
    language: 'Solidity',
    sources,
    settings: {
      remappings,
      // The oldest hardfork that we run, so that the contracts deploy widely.
      evmVersion: 'cancun',
      optimizer: { enabled: true, runs: 200 },
      // Editing a comment must not change the genesis state.
      metadata: { bytecodeHash: 'none' },
      outputSelection: Object.fromEntries(Object.keys(entries).map((path) => [path, outputs])),
    },
  })
  return JSON.parse(cached(input, () => JSON.stringify(runCompiler(input))))
}

function runCompiler(input: string): Record<string, Artifact> {
  const solc: { compile(input: string): string } = require('solc')
  const output: CompilerOutput = JSON.parse(solc.compile(input))
  const errors = (output.errors ?? []).filter(({ severity }) => severity === 'error')
  if (errors.length > 0) throw new Error(errors.map((error) => error.formattedMessage).join('\n'))

  const contracts = Object.values(output.contracts ?? {}).flatMap((file) => Object.entries(file))
  return Object.fromEntries(
    contracts.map(([name, { abi, evm }]) => [
      name,
      {
        abi,
        bytecode: `0x${evm.bytecode.object}`,
        deployedBytecode: `0x${evm.deployedBytecode.object}`,
      },
    ]),
  )
}

function cached(input: string, compute: () => string): string {
  const { version }: { version: string } = require('solc/package.json')
  const file = join(cacheFolder, createHash('sha256').update(version).update(input).digest('hex'))
  if (existsSync(file)) return readFileSync(file, 'utf8')

  const result = compute()
  mkdirSync(cacheFolder, { recursive: true })
  // Test processes compile side by side; none may read half a file.
  writeFileSync(`${file}.${process.pid}`, result)
  renameSync(`${file}.${process.pid}`, file)
  return result
}
