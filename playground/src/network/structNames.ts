import { structNames } from 'virtual:package-abis'
import type { Abi, AbiParameter } from 'viem'
import { structKey } from '../lib/abiItem.ts'

function named<parameter extends AbiParameter>(
  itemName: string,
  all: readonly parameter[],
): parameter[] {
  return all.map((parameter) => {
    if (!('components' in parameter)) return parameter
    const internalType = structNames[structKey(itemName, parameter)]
    return { ...parameter, internalType, components: named(itemName, parameter.components) }
  })
}

/** One of the SDK's ABIs, with the names that its structs have in the package's Solidity. */
export function withStructNames(abi: Abi): Abi {
  return abi.map((item) => {
    if (!('name' in item)) return item
    const outputs = item.type === 'function' && { outputs: named(item.name, item.outputs) }
    return { ...item, inputs: named(item.name, item.inputs), ...outputs }
  })
}
