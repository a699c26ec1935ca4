import * as v from 'valibot'
import { type Hash, hashTypedData, pad, size } from 'viem'
import { jsonSize } from '../chain/answerSize.ts'
import { LimitError, reasonOf } from '../chain/errors.ts'
import { limits } from '../chain/limits.ts'
import { JsonTooLargeError, parseExactJson } from '../utils/exactJson.ts'
import { invalidParameter, parseParameter } from './handler.ts'
import { address, anObject, data, fields, flag, list, toInteger } from './schemas.ts'

type Member = { name: string; type: string }
type Struct = Record<string, unknown>

const members = list(v.object({ name: v.string(), type: v.string() }))

const typedDataSchema = fields({
  domain: v.optional(anObject, {}),
  types: anObject,
  primaryType: v.string('expected the name of a type'),
  message: v.optional(anObject, {}),
})

const deepest = 64

/** The EIP-712 hash of typed data, given as an object or as JSON. */
export function hashTypedDataParameter(input: unknown): Hash {
  const isText = typeof input === 'string'
  const { primaryType, ...given } = parseParameter(
    'typedData',
    typedDataSchema,
    isText ? parse(input) : input,
  )
  // Each struct in the message hashes them again.
  if (jsonSize(given.types, limits.typedDataTypeBytes) > limits.typedDataTypeBytes) throw tooLarge()
  const domain = Object.fromEntries(
    Object.entries(given.domain).filter(([, value]) => value != null),
  )
  const types = new Map<string, readonly Member[]>([['EIP712Domain', domainMembers(domain)]])
  for (const [name, type] of Object.entries(given.types))
    types.set(name, parseParameter(`typedData.types.${name}`, members, type))

  const signed = types.get('EIP712Domain')?.map(({ name }) => name)
  const unsigned = Object.keys(domain).find((key) => !signed?.includes(key))
  if (unsigned) throw invalidParameter(`typedData.domain.${unsigned}`, 'EIP712Domain lacks it')

  const reader = new Reader(types, isText)
  const typedData = {
    primaryType,
    types: Object.fromEntries(types),
    domain: reader.read('typedData.domain', 'EIP712Domain', domain) as Struct,
    message:
      primaryType === 'EIP712Domain'
        ? {}
        : (reader.read('typedData.message', primaryType, given.message) as Struct),
  }
  try {
    return hashTypedData(typedData)
  } catch (cause) {
    throw invalidParameter('typedData', reasonOf(cause).replace(/\.$/, ''), cause)
  }
}

function parse(text: string): unknown {
  try {
    return parseExactJson(text, limits.typedDataValues).value
  } catch (error) {
    if (error instanceof JsonTooLargeError) throw tooLarge()
    return text
  }
}

function tooLarge(): LimitError {
  return new LimitError(
    `The typed data is over the limit of ${limits.typedDataValues} values, ${deepest} levels or ${limits.typedDataTypeBytes} bytes of types.`,
  )
}

/** What EIP-712 gives to a domain that has these keys. */
function domainMembers(domain: Struct): Member[] {
  const types = {
    name: 'string',
    version: 'string',
    chainId: 'uint256',
    verifyingContract: 'address',
    salt: 'bytes32',
  }
  return Object.entries(types).flatMap(([name, type]) => (name in domain ? [{ name, type }] : []))
}

/** Reads each value as its type says, as anvil does. viem alone would sign its guess at a bad one. */
class Reader {
  readonly #types: ReadonlyMap<string, readonly Member[]>
  readonly #isText: boolean
  #values = 0

  constructor(types: ReadonlyMap<string, readonly Member[]>, isText: boolean) {
    this.#types = types
    this.#isText = isText
  }

  read(path: string, type: string, value: unknown, depth = 0): unknown {
    if (++this.#values > limits.typedDataValues || depth > deepest) throw tooLarge()
    const struct = this.#types.get(type)
    if (struct) {
      const object = parseParameter(path, anObject, value)
      return Object.fromEntries(
        struct.map(({ name, type }) => [
          name,
          this.read(`${path}.${name}`, type, object[name], depth + 1),
        ]),
      )
    }
    const [, itemType, length] = /^(.+)\[(\d*)\]$/.exec(type) ?? []
    if (!itemType) return this.#readAtom(path, type, value)
    const items = parseParameter(path, list(v.unknown()), value)
    if (length && items.length !== Number(length))
      throw invalidParameter(path, `expected ${length} items`)
    return items.map((item, at) => this.read(`${path}.${at}`, itemType, item, depth + 1))
  }

  #readAtom(path: string, type: string, value: unknown): unknown {
    if (type === 'string') return parseParameter(path, v.string('expected text'), value)
    if (type === 'address') return parseParameter(path, address, value)
    if (type === 'bool')
      return value === 'true' || (value !== 'false' && parseParameter(path, flag, value))

    const [, kind, width] = /^(u?int|bytes)(\d{0,3})$/.exec(type) ?? []
    if (!kind) throw invalidParameter(path, `there is no type ${type}`)
    if (kind === 'bytes') {
      const bytes = parseParameter(path, data, value)
      if (width && size(bytes) > Number(width))
        throw invalidParameter(path, `expected ${width} bytes`)
      return width ? pad(bytes, { size: Number(width), dir: 'right' }) : bytes
    }

    const integer = toInteger(value)
    // Whoever wrote so large a number without quotes has most likely rounded it.
    const isDoubtful =
      this.#isText && typeof value === 'bigint' && (value >= 2n ** 64n || value < -(2n ** 63n))
    if (integer === undefined || isDoubtful)
      throw invalidParameter(path, 'expected a whole number, in quotes if it is large')
    const truncate = kind === 'int' ? BigInt.asIntN : BigInt.asUintN
    if (truncate(Number(width || 256), integer) !== integer)
      throw invalidParameter(path, `it does not fit ${type}`)
    return integer
  }
}
