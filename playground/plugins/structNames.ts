import { createRequire } from 'node:module'
import { join } from 'node:path'
import type { Abi, AbiParameter } from 'viem'
import type { Plugin } from 'vite'
import { projectRoot } from '../../.scripts/paths.ts'
import { collectSources } from '../../.scripts/soliditySources.ts'
import { structKey } from '../src/lib/abiItem.ts'
import { readSolidity } from './compilerFiles.ts'

const id = 'virtual:struct-names'

/** The ABIs of the package's contracts. Without code to generate, solc is quick. */
function compileAbis(): Abi[] {
  const entries = readSolidity('sdk/contracts', join(projectRoot, 'sdk/contracts'))
  const { sources, remappings } = collectSources(Object.fromEntries(entries))
  const outputSelection = Object.fromEntries(entries.map(([path]) => [path, { '*': ['abi'] }]))
  const input = { language: 'Solidity', sources, settings: { remappings, outputSelection } }
  const solc: { compile(input: string): string } = createRequire(import.meta.url)('solc')
  const output: { contracts: Record<string, Record<string, { abi: Abi }>> } = JSON.parse(
    solc.compile(JSON.stringify(input)),
  )
  return Object.values(output.contracts).flatMap((file) =>
    Object.values(file).map(({ abi }) => abi),
  )
}

function structsIn(parameters: readonly AbiParameter[]): AbiParameter[] {
  return parameters.flatMap((one) =>
    'components' in one ? [one, ...structsIn(one.components)] : [],
  )
}

function readStructNames(): Record<string, string | undefined> {
  const items = compileAbis()
    .flat()
    .filter((item) => 'name' in item)
  return Object.fromEntries(
    items.flatMap((item) =>
      structsIn([...item.inputs, ...('outputs' in item ? item.outputs : [])]).map((struct) => [
        structKey(item.name, struct),
        struct.internalType,
      ]),
    ),
  )
}

/** The SDK's ABIs leave the names of structs out, to stay small. The playground shows them. */
export function structNames(): Plugin {
  return {
    name: 'struct-names',
    resolveId: { filter: { id: new RegExp(`^${id}$`) }, handler: () => `\0${id}` },
    load: {
      filter: { id: new RegExp(`${id}$`) },
      handler: () => `export default ${JSON.stringify(readStructNames())}`,
    },
  }
}
