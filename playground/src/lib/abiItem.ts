import {
  type AbiParameter,
  concat,
  encodeAbiParameters,
  type Hex,
  keccak256,
  slice,
  stringToHex,
} from 'viem'

type Signed = { name: string; inputs: readonly AbiParameter[] }

export type Shape =
  | { kind: 'array'; item: AbiParameter; length: number | undefined }
  | { kind: 'struct'; fields: readonly AbiParameter[] }
  | { kind: 'scalar'; type: string }

export const elementaryType = /^(address|bool|string|function|bytes\d*|u?int\d*|u?fixed[\dx]*)$/

export function shapeOf(parameter: AbiParameter): Shape {
  const [, type, length] = /^(.*)\[(\d*)\]$/.exec(parameter.type) ?? []
  if (type) {
    const internalType = parameter.internalType?.replace(/\[\d*]$/, '')
    const item = { ...parameter, type, internalType }
    return { kind: 'array', item, length: length ? +length : undefined }
  }
  if ('components' in parameter && !elementaryType.test(parameter.type))
    return { kind: 'struct', fields: parameter.components }
  return { kind: 'scalar', type: encodedType(parameter) }
}

/** A library's ABI has the names of enums and contracts for types. */
function encodedType({ type, internalType }: AbiParameter): string {
  if (elementaryType.test(type)) return type
  return internalType?.startsWith('contract ') ? 'address' : 'uint8'
}

/** As viem can code it. Without names, a struct's value is a list, whatever its fields are called. */
export function toCodable(parameter: AbiParameter): AbiParameter {
  const shape = shapeOf(parameter)
  if (shape.kind === 'scalar') return { type: shape.type.replace('function', 'bytes24') }
  if (shape.kind === 'struct') return { type: 'tuple', components: shape.fields.map(toCodable) }
  const item = toCodable(shape.item)
  return { ...item, type: `${item.type}[${shape.length ?? ''}]` }
}

function canonicalType(parameter: AbiParameter): string {
  const fields = 'components' in parameter ? parameter.components : []
  return parameter.type.replace(/^tuple\b/, () => `(${fields.map(canonicalType).join()})`)
}

/** What a selector or a topic is the hash of. */
export function signatureOf({ name, inputs }: Signed): string {
  return `${name}(${inputs.map(canonicalType).join()})`
}

export function topicOf(item: Signed): Hex {
  return keccak256(stringToHex(signatureOf(item)))
}

export function selectorOf(item: Signed): Hex {
  return slice(topicOf(item), 0, 4)
}

export function encodeCall(item: Signed, args: readonly unknown[]): Hex {
  return concat([selectorOf(item), encodeAbiParameters(item.inputs.map(toCodable), args)])
}

/** A struct or an enum by its name, if the ABI has that. */
export function typeName(parameter: AbiParameter): string {
  return /^(?:struct|enum) (.*)/.exec(parameter.internalType ?? '')?.[1] ?? canonicalType(parameter)
}

export function titleOf({ name, inputs }: Signed): string {
  return `${name}(${inputs.map(typeName).join()})`
}

/** Tells a struct from the others of a function, an event or an error, without its name. */
export function structKey(itemName: string, struct: AbiParameter): string {
  return signatureOf({ name: `${itemName}.${struct.name ?? ''}`, inputs: [struct] })
}
