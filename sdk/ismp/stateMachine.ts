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

/** The id by which ISMP knows a chain. A number is an EVM chain's id. */
export function toStateMachineId(chain: number | StateMachine): string {
  const { type, id } = typeof chain === 'number' ? { type: 'evm', id: chain } : chain
  const text = `${type.toUpperCase()}-${id}`
  if (parseStateMachineId(text)) return text
  throw new InvalidArgumentError('chain', `${text} has neither a 32-bit number nor four characters`)
}

export function toEvmChainId(stateMachine: string): number | undefined {
  const parsed = parseStateMachineId(stateMachine)
  return parsed?.type === 'evm' ? parsed.id : undefined
}
