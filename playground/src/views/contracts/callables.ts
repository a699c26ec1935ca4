import type { Abi, AbiFunction, Hex } from 'viem'
import { functionsOf, isRead } from '../../lib/abiForm.ts'
import { encodeCall } from '../../lib/abiItem.ts'

/** A function. `receive` and `fallback` have no selector: their one input, if any, is the data. */
export type Callable = AbiFunction & { hasNoSelector?: true }

export function returnsYarTx({ outputs = [] }: AbiFunction): boolean {
  return outputs[0]?.internalType === 'struct YarLib.YarTX'
}

/** A newcomer wants what sends first, and last what only a host or an owner may call. */
function rankOf(item: Callable): number {
  if (/^(on[A-Z]|setPeer$|\w+Ownership$)/.test(item.name)) return 4
  if (isRead(item)) return 3
  if (item.hasNoSelector) return 2
  return returnsYarTx(item) || item.name.startsWith('send') ? 0 : 1
}

export function callablesOf(abi: Abi): Callable[] {
  const unnamed = abi.flatMap((item): Callable[] => {
    if (item.type !== 'receive' && item.type !== 'fallback') return []
    const { type: name, stateMutability } = item
    const inputs = name === 'fallback' ? [{ name: 'data', type: 'bytes' }] : []
    return [{ type: 'function', name, inputs, outputs: [], stateMutability, hasNoSelector: true }]
  })
  return [...functionsOf(abi), ...unnamed].sort((a, b) => rankOf(a) - rankOf(b))
}

export function calldataOf(item: Callable, args: readonly unknown[]): Hex {
  return item.hasNoSelector ? ((args[0] as Hex | undefined) ?? '0x') : encodeCall(item, args)
}
