import { type Abi, type AbiFunction, type AbiParameter, size } from 'viem'
import { shapeOf } from './abiItem.ts'
import { InputError } from './errors.ts'
import { parseAddress, parseBytes, parseInteger } from './inputs.ts'

/** What a form holds for one parameter: text, or the entries of an array or a struct. */
export type Entry = string | readonly Entry[]

/** Gives a field its first text, or `undefined` to leave it blank. */
export type Suggest = (parameter: AbiParameter) => string | undefined

/** Many more would stall the page. */
const maxFields = 1024

function countFields(parameter: AbiParameter): number {
  const shape = shapeOf(parameter)
  if (shape.kind === 'struct') return shape.fields.reduce((sum, one) => sum + countFields(one), 1)
  return shape.kind === 'array' && shape.length ? shape.length * countFields(shape.item) : 1
}

export function initialEntry(parameter: AbiParameter, suggest?: Suggest): Entry {
  if (countFields(parameter) > maxFields) return ''
  const shape = shapeOf(parameter)
  if (shape.kind === 'struct') return shape.fields.map((field) => initialEntry(field, suggest))
  if (shape.kind === 'array')
    return Array.from({ length: shape.length ?? 0 }, () => initialEntry(shape.item, suggest))
  return suggest?.(parameter) ?? (parameter.type === 'bool' ? 'false' : '')
}

/** Arguments that viem can encode. Throws an `InputError` for the first field that is wrong. */
export function parseEntries(
  parameters: readonly AbiParameter[],
  entries: readonly Entry[],
): unknown[] {
  return parameters.map((parameter, index) => parseEntry(parameter, entries[index] ?? ''))
}

export function parseEntry(parameter: AbiParameter, entry: Entry): unknown {
  if (countFields(parameter) > maxFields)
    throw new InputError(`A form cannot hold more than ${maxFields} values for one argument.`)
  const shape = shapeOf(parameter)
  if (shape.kind === 'scalar') return parseScalar(shape.type, entry as string)
  const entries = entry as Entry[]
  if (shape.kind === 'array') return entries.map((item) => parseEntry(shape.item, item))
  return parseEntries(shape.fields, entries)
}

function parseScalar(type: string, text: string): unknown {
  const [, base, width] = /^([a-z]+)(\d*)$/.exec(type) ?? []
  const bits = BigInt(width || 256)
  if (base === 'string') return text
  if (base === 'bool') return text === 'true'
  if (base === 'address') return parseAddress(text)
  if (base === 'uint') return parseInteger(text, 0n, 2n ** bits - 1n)
  if (base === 'int') return parseInteger(text, -(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n)
  if (base !== 'bytes') throw new InputError(`A form cannot hold the type ${type}.`)

  const bytes = parseBytes(text)
  if (width && size(bytes) !== Number(width))
    throw new InputError(`It must be ${width} bytes long, not ${size(bytes)}.`)
  return bytes
}

export function functionsOf(abi: Abi): AbiFunction[] {
  return abi.filter((item) => item.type === 'function')
}

export function isRead({ stateMutability }: AbiFunction): boolean {
  return stateMutability === 'view' || stateMutability === 'pure'
}
