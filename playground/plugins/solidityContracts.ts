import { readFileSync } from 'node:fs'
import { basename, relative, sep } from 'node:path'
import type { Plugin } from 'vite'
import { projectRoot } from '../../.scripts/paths.ts'
import { compileSolidity } from '../../.scripts/solidity.ts'
import { packageAbis } from './packageAbis.ts'

/** The modules that are made from Solidity. */
export function solidityContracts(): Plugin[] {
  return [compiledContracts(), packageAbis()]
}

/** Makes `Name.sol?contract` a module whose default export is the compiled contract `Name`. */
function compiledContracts(): Plugin {
  return {
    name: 'solidity-contracts',
    load: {
      filter: { id: /\.sol\?contract$/ },
      handler(id) {
        const file = id.replace('?contract', '')
        const name = basename(file, '.sol')
        const path = relative(projectRoot, file).replaceAll(sep, '/')
        this.addWatchFile(file)
        const artifact = compileSolidity({ [path]: readFileSync(file, 'utf8') })[name]
        if (!artifact) throw new Error(`${path} has no contract named ${name}.`)
        const { abi, bytecode } = artifact
        return `export default ${JSON.stringify({ name, abi, bytecode })}`
      },
    },
  }
}
