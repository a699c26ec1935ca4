import * as v from 'valibot'
import type { Hex } from 'viem'
import { toWord } from '../chain/bytes.ts'

// Every hex string leaves these schemas in lower case and with its 0x, which anvil does not ask for.

function hex(hasLength: (digits: number) => boolean, expected: string) {
  const digitsOf = (text: string): string => text.slice(/^0x/i.test(text) ? 2 : 0)
  const isValid = (text: string): boolean =>
    /^(0x)?[0-9a-f]*$/i.test(text) && hasLength(digitsOf(text).length)
  return v.pipe(
    v.custom<string>(
      (input) => typeof input === 'string' && isValid(input),
      `expected ${expected}`,
    ),
    v.transform((text): Hex => `0x${digitsOf(text).toLowerCase()}`),
  )
}

export const address = hex((digits) => digits === 40, 'an address: 0x and 40 hex digits')
export const hash = hex((digits) => digits === 64, '32 bytes: 0x and 64 hex digits')
export const data = hex((digits) => digits % 2 === 0, 'bytes: 0x and pairs of hex digits')
/** A storage key or value that is always hex, whatever its length. */
export const shortWord = hex((digits) => digits > 0 && digits <= 64, '0x and up to 64 hex digits')
export const flag = v.boolean('expected true or false')

/** Hex, as the standard has it, or a number or other text that anvil takes for one. */
export function toInteger(input: unknown): bigint | undefined {
  if (typeof input === 'bigint') return input
  if (typeof input === 'number') return Number.isSafeInteger(input) ? BigInt(input) : undefined
  if (typeof input !== 'string' || input.length > 300) return undefined
  const [, sign, digits] =
    /^(-?)(0x[0-9a-f]*|0o[0-7]+|0b[01]+|\d+)$/i.exec(input.replaceAll('_', '')) ?? []
  if (digits === undefined) return undefined
  return BigInt(/^0x$/i.test(digits) ? 0 : digits) * (sign ? -1n : 1n)
}

export function unsigned(bits: bigint) {
  return v.pipe(
    v.custom<string | number | bigint>(
      (input) => toInteger(input) !== undefined,
      'expected a whole number, such as "0x1f"',
    ),
    v.transform((input) => toInteger(input) ?? 0n),
    v.check((value) => value >= 0n && value < 2n ** bits, `expected 0 to 2^${bits} - 1`),
  )
}

export const uint256 = unsigned(256n)
export const uint64 = unsigned(64n)
export const fee = unsigned(128n)
/** Room for any date, and far from overflowing a header's 64 bits. */
export const seconds = unsigned(48n)
export const gasLimit = v.pipe(unsigned(63n), v.minValue(5000n, 'expected at least 5000'))
export const index = v.pipe(unsigned(32n), v.transform(Number))

/** A number, padded to 32 bytes. */
export const slot = v.pipe(uint256, v.transform(toWord))
/** As `slot`, but 64 digits are hex even without their 0x. */
export const word = v.lazy((input) => (v.is(hash, input) ? hash : slot))

/** Its length is checked before its items are. */
export function list<const item extends v.GenericSchema>(item: item, most = Infinity) {
  return v.pipe(
    v.custom<unknown[]>(Array.isArray, 'expected a list'),
    v.maxLength(most, `expected at most ${most}`),
    v.array(item),
  )
}

/** A field that may be left out or `null`. */
export function maybe<const schema extends v.GenericSchema>(schema: schema) {
  return v.optional(
    v.pipe(
      v.nullable(schema),
      v.transform((value) => value ?? undefined),
    ),
  )
}

/** What other nodes take and this one cannot apply. It may be left out or `null`. */
export function refused(reason: string) {
  return maybe(v.never(reason))
}

export const anObject = v.custom<Record<string, unknown>>(
  (input) => typeof input === 'object' && input !== null && !Array.isArray(input),
  'expected an object',
)

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a === 'string' && typeof b === 'string') return a.toLowerCase() === b.toLowerCase()
  return toInteger(a) === undefined ? a === b : toInteger(a) === toInteger(b)
}

type Spellings<name> = {
  /** Other nodes' names for the fields. */
  aliases?: Record<string, name>
  /** Keys that clients pass along, and that ask for nothing. */
  inert?: readonly string[]
}

/**
 * An object whose keys may be in any case, as on geth. A key that is unknown is refused, unless its
 * value is `null`.
 */
export function fields<const entries extends v.ObjectEntries>(
  entries: entries,
  { aliases = {}, inert = [] }: Spellings<keyof entries & string> = {},
) {
  const spellings = [
    ...[...Object.keys(entries), ...inert].map((name) => [name, name] as const),
    ...Object.entries(aliases),
  ]
  const names = new Map(spellings.map(([spelling, name]) => [spelling.toLowerCase(), name]))
  return v.pipe(
    anObject,
    v.rawTransform(({ dataset, addIssue }) => {
      const named: Record<string, unknown> = {}
      const keys: Record<string, string> = {}
      for (const [key, value] of Object.entries(dataset.value)) {
        if (value === undefined || value === null) continue
        const name = names.get(key.toLowerCase())
        if (name === undefined)
          addIssue({ message: `it has the unknown key "${key.slice(0, 80)}"` })
        else if (keys[name] && !isSame(named[name], value))
          addIssue({ message: `"${keys[name]}" and "${key}" differ` })
        else [named[name], keys[name]] = [value, key]
      }
      return named
    }),
    v.object(entries),
  )
}

export function mapping<key extends v.GenericSchema<string, string>, value extends v.GenericSchema>(
  key: key,
  value: value,
) {
  // The library would pass over these keys without a word.
  const isSkipped = (name: string): boolean => /^(__proto__|prototype|constructor)$/.test(name)
  return v.pipe(
    anObject,
    v.check(
      (input) => !Object.keys(input).some(isSkipped),
      'it has a key that is no number or address',
    ),
    v.record(key, value),
  )
}

export function entriesOf<value>(record: Partial<Record<Hex, value>>): [Hex, value][] {
  return Object.entries(record) as [Hex, value][]
}

export const storage = mapping(shortWord, word)

const tags = ['latest', 'pending', 'earliest', 'safe', 'finalized'] as const

export const blockNumber = v.union(
  [v.pipe(v.string(), v.toLowerCase(), v.picklist(tags)), uint64],
  `expected a block number or one of ${tags.join(', ')}`,
)

export const blockHash = v.pipe(
  hash,
  v.transform((blockHash) => ({ blockHash })),
)

/** EIP-1898. Only canonical blocks are found, whether that is required or not. */
const blockObject = v.pipe(
  fields({
    blockHash: maybe(blockHash),
    blockNumber: maybe(blockNumber),
    requireCanonical: maybe(flag),
  }),
  v.check(
    (id) => (id.blockHash === undefined) !== (id.blockNumber === undefined),
    'give either "blockHash" or "blockNumber"',
  ),
  v.transform((id) => id.blockHash ?? id.blockNumber ?? 'latest'),
)

const bareBlockId = v.union(
  [blockHash, blockNumber],
  `expected a block number, a block hash or one of ${tags.join(', ')}`,
)

/** A tag, a number or a hash, bare or in an object. */
export const blockId = v.lazy((input) => (v.is(anObject, input) ? blockObject : bareBlockId))

export type BlockNumber = v.InferOutput<typeof blockNumber>
export type BlockId = v.InferOutput<typeof blockId>

export const atBlock = v.optional(blockId, 'latest')

/** `null`, one value or a list, as a set of alternatives. */
function alternatives(item: typeof hash) {
  return v.pipe(
    v.unknown(),
    v.transform((input): unknown[] => [input ?? []].flat()),
    // A `null` among the alternatives matches anything.
    v.transform((items) => (items.includes(null) ? [] : items)),
    list(item),
    v.transform((items) => new Set(items)),
  )
}

export const logFilter = v.pipe(
  fields({
    fromBlock: maybe(blockNumber),
    toBlock: maybe(blockNumber),
    blockHash: maybe(hash),
    address: v.optional(alternatives(address), []),
    topics: v.optional(list(alternatives(hash), 4), []),
  }),
  v.check(
    ({ blockHash, fromBlock, toBlock }) => !blockHash || (fromBlock ?? toBlock) === undefined,
    'give "blockHash" or a range of blocks, not both',
  ),
  v.transform(({ address, ...filter }) => ({ ...filter, addresses: address })),
)

export type LogFilter = v.InferOutput<typeof logFilter>
