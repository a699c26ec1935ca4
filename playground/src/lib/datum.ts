import { type AbiParameter, type Address, decodeAbiParameters, type Hex, isHex, size } from 'viem'
import { shapeOf, toCodable, typeName } from './abiItem.ts'
import type { Unit } from './amount.ts'

/** A value with its type, which alone decides how it is shown. */
export type Datum =
  | { kind: 'address'; value: Address }
  | { kind: 'string'; value: string }
  | { kind: 'bool'; value: boolean }
  | { kind: 'integer'; value: bigint; unit?: Unit | undefined }
  | { kind: 'bytes'; value: Hex }
  /** An indexed string, array or struct, of which a log has only the hash. */
  | { kind: 'hashed'; value: Hex }
  /** Bytes that a protocol calls `to` with. */
  | { kind: 'calldata'; value: Hex; to: Address }
  | { kind: 'list'; items: Datum[] }
  | { kind: 'struct'; name?: string | undefined; fields: Field[] }

/** `chainId` is set where the value is about another chain than the one that holds it. */
export type Field = { name: string; datum: Datum; chainId?: bigint }

export function fieldName({ name }: AbiParameter, index: number): string {
  return name || `#${index}`
}

/** Throws if `data` does not fit. */
export function decodeFields(parameters: readonly AbiParameter[], data: Hex): Field[] {
  return toFields(parameters, decodeAbiParameters(parameters.map(toCodable), data))
}

function toFields(parameters: readonly AbiParameter[], values: readonly unknown[]): Field[] {
  return parameters.map((parameter, index) => ({
    name: fieldName(parameter, index),
    datum: toDatum(parameter, values[index]),
  }))
}

function toDatum(parameter: AbiParameter, value: unknown): Datum {
  const shape = shapeOf(parameter)
  if (shape.kind === 'array')
    return { kind: 'list', items: (value as unknown[]).map((item) => toDatum(shape.item, item)) }
  if (shape.kind === 'struct') {
    const name = parameter.internalType?.startsWith('struct ') ? typeName(parameter) : undefined
    return { kind: 'struct', name, fields: toFields(shape.fields, value as unknown[]) }
  }
  if (shape.type.includes('int')) return { kind: 'integer', value: BigInt(value as number) }
  return { kind: /^(address|bool|string)$/.test(shape.type) ? shape.type : 'bytes', value } as Datum
}

/** For the hub's and the parachain's JSON, which has no ABI. */
export function inferDatum(value: unknown): Datum {
  if (Array.isArray(value)) return { kind: 'list', items: value.map(inferDatum) }
  if (typeof value === 'object' && value !== null)
    return { kind: 'struct', fields: inferFields(value) }
  if (typeof value === 'boolean') return { kind: 'bool', value }
  if (typeof value === 'bigint' || Number.isInteger(value))
    return { kind: 'integer', value: BigInt(value as number) }
  if (!isHex(value) || value.length % 2 === 1) return { kind: 'string', value: String(value) }
  return { kind: 'bytes', value }
}

export function inferFields(object: object): Field[] {
  return Object.entries(object)
    .filter(([, value]) => value != null)
    .map(([name, value]) => ({
      name,
      datum: holdsAccount.test(name) && isHex(value) ? moduleId(value) : inferDatum(value),
    }))
}

const holdsAccount = /^(from|to|payer|relayer|signer|account|beneficiary|recipient|module|app)$/

/** ISMP names a module by any bytes. Twenty of them are an account. */
export function moduleId(value: Hex): Datum {
  return { kind: size(value) === 20 ? 'address' : 'bytes', value }
}
