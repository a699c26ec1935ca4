import * as v from 'valibot'
import type { Hex } from 'viem'
import { lowerCase, toWord } from '../chain/bytes.ts'
import type { StateEdit } from '../chain/state/edits.ts'

// Every hex string leaves these schemas in lower case.

function hex(isValid: (text: string) => boolean, expected: string) {
  return v.pipe(
    v.custom<Hex>(
      (input) => typeof input === 'string' && /^0x[0-9a-f]*$/i.test(input) && isValid(input),
      `expected ${expected}`,
    ),
    v.transform(lowerCase),
  )
}

export const address = hex(({ length }) => length === 42, 'an address: 0x and 40 hex digits')
export const hash = hex(({ length }) => length === 66, '32 bytes: 0x and 64 hex digits')
export const data = hex(({ length }) => length % 2 === 0, 'bytes: 0x and pairs of hex digits')
export const flag = v.boolean('expected true or false')

/** Hex, as the standard has it, or a number or decimal text, as anvil also takes. */
function unsigned(bits: bigint) {
  const isInteger = (input: unknown): boolean =>
    typeof input === 'string'
      ? /^(0x[0-9a-f]{1,64}|\d{1,78})$/i.test(input)
      : typeof input === 'bigint' || Number.isSafeInteger(input)
  return v.pipe(
    v.custom<string | number | bigint>(isInteger, 'expected a whole number, such as "0x1f"'),
    v.transform((input) => BigInt(input)),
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

/** A storage slot or value, padded to 32 bytes. */
export const word = v.pipe(uint256, v.transform(toWord))

export function list<const item extends v.GenericSchema>(item: item) {
  return v.array(item, 'expected a list')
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

/** A field that other nodes take and that has no meaning here. It may be left out or `null`. */
export function refused(reason: string) {
  return maybe(v.never(reason))
}

/** Unknown fields are ignored, as nodes do. */
export function fields<const entries extends v.ObjectEntries>(entries: entries) {
  return v.pipe(anObject, v.object(entries, 'expected an object'))
}

export function mapping<key extends v.GenericSchema<string, string>, value extends v.GenericSchema>(
  key: key,
  value: value,
) {
  return v.pipe(anObject, v.record(key, value))
}

const anObject = v.custom<Record<string, unknown>>(
  (input) => typeof input === 'object' && input !== null && !Array.isArray(input),
  'expected an object',
)

const tags = ['latest', 'pending', 'earliest', 'safe', 'finalized'] as const

export const blockNumber = v.union(
  [v.picklist(tags), uint64],
  `expected a block number or one of ${tags.join(', ')}`,
)

/** A tag, a number or a hash, bare or as in EIP-1898. */
export const blockId = v.union(
  [
    v.pipe(
      hash,
      v.transform((blockHash) => ({ blockHash })),
    ),
    blockNumber,
    fields({ blockHash: hash }),
    v.pipe(
      fields({ blockNumber }),
      v.transform((id) => id.blockNumber),
    ),
  ],
  `expected a block number, a block hash or one of ${tags.join(', ')}`,
)

export type BlockNumber = v.InferOutput<typeof blockNumber>
export type BlockId = v.InferOutput<typeof blockId>

export const atBlock = v.optional(blockId, 'latest')

export const transactionRequest = v.pipe(
  fields({
    type: maybe(v.pipe(index, v.values([0, 1, 2, 4], 'expected type 0, 1, 2 or 4'))),
    chainId: maybe(uint64),
    from: maybe(address),
    to: maybe(address),
    nonce: maybe(unsigned(53n)),
    gas: maybe(uint64),
    value: maybe(uint256),
    data: maybe(data),
    input: maybe(data),
    gasPrice: maybe(fee),
    maxFeePerGas: maybe(fee),
    maxPriorityFeePerGas: maybe(fee),
    accessList: maybe(list(fields({ address, storageKeys: list(hash) }))),
    authorizationList: maybe(
      list(
        fields({
          chainId: unsigned(53n),
          address,
          nonce: unsigned(53n),
          // viem leaves the signature out when it estimates.
          yParity: v.nullish(unsigned(1n), 0),
          r: v.nullish(uint256, 0),
          s: v.nullish(uint256, 0),
        }),
      ),
    ),
    blobVersionedHashes: maybe(v.pipe(list(hash), v.empty('blob transactions are not supported'))),
  }),
  v.check(
    (request) => !request.data || !request.input || request.data === request.input,
    '"data" and "input" differ',
  ),
  v.check(
    ({ gasPrice, maxFeePerGas, maxPriorityFeePerGas }) =>
      gasPrice === undefined || (maxFeePerGas ?? maxPriorityFeePerGas) === undefined,
    'give "gasPrice" or the EIP-1559 fees, not both',
  ),
)

export type TransactionRequest = v.InferOutput<typeof transactionRequest>

export const storage = mapping(
  hex(({ length }) => length > 2 && length <= 66, 'a slot: 0x and up to 64 hex digits'),
  word,
)

export const stateOverrides = v.pipe(
  mapping(
    address,
    v.pipe(
      fields({
        balance: maybe(uint256),
        nonce: maybe(uint64),
        code: maybe(data),
        state: maybe(storage),
        stateDiff: maybe(storage),
      }),
      v.check(
        ({ state, stateDiff }) => !state || !stateDiff,
        'give "state" or "stateDiff", not both',
      ),
    ),
  ),
  v.transform((overrides) =>
    entriesOf(overrides).map(
      ([address, { state, stateDiff, ...account }]): StateEdit => ({
        ...account,
        address,
        clearStorage: state !== undefined,
        storage: state ?? stateDiff,
      }),
    ),
  ),
)

export function entriesOf<value>(record: Partial<Record<Hex, value>>): [Hex, value][] {
  return Object.entries(record) as [Hex, value][]
}

export const blockOverrides = fields({
  number: maybe(seconds),
  time: maybe(uint64),
  gasLimit: maybe(gasLimit),
  feeRecipient: maybe(address),
  prevRandao: maybe(word),
  baseFeePerGas: maybe(fee),
})

export type BlockOverrides = v.InferOutput<typeof blockOverrides>

/** `null`, one value or a list, as a list of alternatives. */
function alternatives(item: typeof hash) {
  return v.pipe(
    v.unknown(),
    v.transform((input): unknown[] => [input ?? []].flat()),
    // A `null` among the alternatives matches anything.
    v.transform((items) => (items.includes(null) ? [] : items)),
    list(item),
  )
}

export const logFilter = v.pipe(
  fields({
    fromBlock: maybe(blockNumber),
    toBlock: maybe(blockNumber),
    blockHash: maybe(hash),
    address: v.optional(alternatives(address), []),
    topics: v.nullish(v.pipe(list(alternatives(hash)), v.maxLength(4, 'expected at most 4')), []),
  }),
  v.check(
    ({ blockHash, fromBlock, toBlock }) => !blockHash || (fromBlock ?? toBlock) === undefined,
    'give "blockHash" or a range of blocks, not both',
  ),
  v.transform(({ address, ...filter }) => ({ ...filter, addresses: address })),
)

export type LogFilter = v.InferOutput<typeof logFilter>
