import { hexToString, stringToHex, toHex } from 'viem'
import { familySize } from '../clients/chain.ts'
import { InvalidArgumentError } from '../errors/input.ts'

export type StateMachine =
  | { type: 'evm' | 'polkadot' | 'kusama'; id: number }
  | { type: 'substrate' | 'tndrmint'; id: string }

const pattern = /^(?:(EVM|POLKADOT|KUSAMA)-(0|[1-9]\d{0,9})|(SUBSTRATE|TNDRMINT)-([!-~]{4}))$/

/** Reads an id such as `EVM-1` or `SUBSTRATE-abcd`. `undefined` if it is not well formed. */
export function parseStateMachineId(text: string): StateMachine | undefined {
  const [, numbered, number, named, name] = pattern.exec(text) ?? []
  if (named) return { type: named.toLowerCase(), id: name } as StateMachine
  if (!numbered || Number(number) >= 2 ** 32) return undefined
  return { type: numbered.toLowerCase(), id: Number(number) } as StateMachine
}

/** In the order of the hub's enum. */
const families = ['evm', 'polkadot', 'kusama', 'substrate', 'tndrmint'] as const

/**
 * The number by which the SDK knows a state machine: an EVM chain's id, or for any other chain a
 * negative number, which no EVM chain has. `undefined` if the id is not well formed.
 */
export function toChainId(stateMachine: string): number | undefined {
  const parsed = parseStateMachineId(stateMachine)
  if (!parsed || parsed.type === 'evm') return parsed?.id
  const number = typeof parsed.id === 'number' ? parsed.id : Number(stringToHex(parsed.id))
  return -(families.indexOf(parsed.type) * familySize + number)
}

function fromChainId(chainId: number): { type: string; id: number | string } {
  const family = Math.floor(-chainId / familySize)
  const type = families[family]
  if (family < 1 || !type) return { type: 'evm', id: chainId }
  const number = -chainId % familySize
  return { type, id: family < 3 ? number : hexToString(toHex(number)) }
}

/** The id by which ISMP knows a chain. It takes a viem chain or its id, too. */
export function toStateMachineId(chain: number | { id: number } | StateMachine): string {
  if (typeof chain === 'object' && !('type' in chain)) return toStateMachineId(chain.id)
  const { type, id } = typeof chain === 'number' ? fromChainId(chain) : chain
  const text = `${type.toUpperCase()}-${id}`
  if (parseStateMachineId(text)) return text
  throw new InvalidArgumentError('chain', `${text} has neither a 32-bit number nor four characters`)
}

export function toEvmChainId(stateMachine: string): number | undefined {
  const parsed = parseStateMachineId(stateMachine)
  return parsed?.type === 'evm' ? parsed.id : undefined
}
