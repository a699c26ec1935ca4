import { createRequire } from 'node:module'
import { join } from 'node:path'
import type { Abi, AbiParameter } from 'viem'
import type { Plugin } from 'vite'
import { projectRoot } from '../../.scripts/paths.ts'
import { collectSources } from '../../.scripts/soliditySources.ts'
import { structKey } from '../src/lib/abiItem.ts'
import { readSolidity } from './compilerFiles.ts'

const id = 'virtual:package-abis'

/** The system contracts whose ABIs the SDK does not export. */
const unexported = ['FixedPriceRouter', 'HostManager', 'HostManagerV2', 'ValidatorSetClient']

/** The ABIs of the package's contracts, by name. Without code to generate, solc is quick. */
function compileAbis(): Record<string, Abi> {
  const entries = readSolidity('sdk/contracts', join(projectRoot, 'sdk/contracts'))
  const { sources, remappings } = collectSources(Object.fromEntries(entries))
  const outputSelection = Object.fromEntries(entries.map(([path]) => [path, { '*': ['abi'] }]))
  const input = { language: 'Solidity', sources, settings: { remappings, outputSelection } }
  const solc: { compile(input: string): string } = createRequire(import.meta.url)('solc')
  const output: { contracts: Record<string, Record<string, { abi: Abi }>> } = JSON.parse(
    solc.compile(JSON.stringify(input)),
  )
  const contracts = Object.values(output.contracts).flatMap((file) => Object.entries(file))
  return Object.fromEntries(contracts.map(([name, { abi }]) => [name, abi]))
}

function structsIn(parameters: readonly AbiParameter[]): AbiParameter[] {
  return parameters.flatMap((one) =>
    'components' in one ? [one, ...structsIn(one.components)] : [],
  )
}

function readStructNames(abis: Abi[]): Record<string, string | undefined> {
  const items = abis.flat().filter((item) => 'name' in item)
  return Object.fromEntries(
    items.flatMap((item) =>
      structsIn([...item.inputs, ...('outputs' in item ? item.outputs : [])]).map((struct) => [
        structKey(item.name, struct),
        struct.internalType,
      ]),
    ),
  )
}

function writeModule(): string {
  const all = compileAbis()
  const abis = Object.fromEntries(unexported.map((name) => [name, all[name]]))
  return `export const structNames = ${JSON.stringify(readStructNames(Object.values(all)))}
export const unexportedAbis = ${JSON.stringify(abis)}`
}

/** What the SDK leaves out to stay small, and the playground shows: some ABIs, and structs' names. */
export function packageAbis(): Plugin {
  return {
    name: 'package-abis',
    resolveId: { filter: { id: new RegExp(`^${id}$`) }, handler: () => `\0${id}` },
    load: {
      filter: { id: new RegExp(`${id}$`) },
      handler: writeModule,
    },
  }
}
