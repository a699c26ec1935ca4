// What a chain stores. Every later release must read it: add keys and fields, and change none.
// Hex in keys is lower case with no prefix. A record is JSON, as store/records.ts writes it.
//
// In the chain's store:
//   head              HeadRecord
//   next              NextBlockRecord, while any of its fields is set
//   block/HASH        the block in Ethereum's RLP. It has been executed; it may be on a side branch
//   outcome/HASH      OutcomeRecord of that block
//   number/NUMBER     hash of the chain's block at that height, then its logs bloom if it has logs
//   forks/NUMBER      hashes, end to end, of the blocks at that height that have been off the chain
//   transaction/HASH  PositionRecord, for transactions in the chain's blocks alone
//   pool/HASH         PoolRecord
//   node/HASH         a node of the state trie or of a storage trie, in Ethereum's RLP
//   code/HASH         contract code
//   preimage/HASH     the address or storage slot that a trie key is the hash of
//
// In its settings store:
//   settings          SettingsRecord
import * as v from 'valibot'
import type { Address, Hash, Hex } from 'viem'
import * as field from '../store/fields.ts'
import type { RecordSchema } from '../store/records.ts'
import { numberKey } from '../store/store.ts'
import type { Receipt } from './blocks/receipt.ts'
import type { StateEdit } from './state/edits.ts'
import type { Sender } from './transaction.ts'

export const keys = {
  head: 'head',
  next: 'next',
  block: (hash: Hash): string => `block/${hash.slice(2)}`,
  outcome: (hash: Hash): string => `outcome/${hash.slice(2)}`,
  number: (number: bigint): string => `number/${numberKey(number)}`,
  forksFolder: 'forks/',
  forks: (number: bigint): string => `forks/${numberKey(number)}`,
  transaction: (hash: Hash): string => `transaction/${hash.slice(2)}`,
  poolFolder: 'pool/',
  pool: (hash: Hash): string => `pool/${hash.slice(2)}`,
  code: (hash: Hash): string => `code/${hash.slice(2)}`,
  preimage: (hash: Hash): string => `preimage/${hash.slice(2)}`,
  settings: 'settings',
}

/** `finalized` is a block number. It never falls, even when the head does. */
export type HeadRecord = { hash: Hash; finalized: bigint }

/** What was asked of the next block. `time` lapses once the clock has another offset. */
export type NextBlockRecord = {
  baseFee?: bigint | undefined
  prevRandao?: Hash | undefined
  time?: { timestamp: bigint; clockOffset: bigint } | undefined
}

/** With the block's RLP, all that it takes to execute the block again, and what that gave. */
export type OutcomeRecord = {
  senders: readonly Sender[]
  edits: readonly StateEdit[]
  receipts: readonly Receipt[]
}

export type PositionRecord = { blockHash: Hash; index: number }

/** A lower `arrival` came first. */
export type PoolRecord = Sender & { raw: Hex; arrival: number }

/** Only what was changed from the defaults. A number in `mining` is seconds between blocks. */
export type SettingsRecord = {
  mining?: 'auto' | 'manual' | number | undefined
  impersonated?: readonly Address[] | undefined
  impersonateAll?: boolean | undefined
  coinbase?: Address | undefined
  gasLimit?: bigint | undefined
  minGasPrice?: bigint | undefined
  timestampInterval?: bigint | undefined
  silent?: boolean | undefined
}

/** `setTimeout` can wait no longer than about 24 days. */
export const longestIntervalSeconds = 2_000_000

const word = v.custom<Hex>(
  (input) => typeof input === 'string' && /^0x[0-9a-f]{1,64}$/i.test(input),
  'expected hex of at most 32 bytes',
)

const sender = {
  from: field.address,
  evidence: v.optional(
    v.variant('kind', [
      v.object({ kind: v.literal('impersonation') }),
      v.object({ kind: v.literal('description'), signature: field.hex }),
    ]),
  ),
}

const edit = v.object({
  address: field.address,
  balance: v.optional(field.uint256),
  nonce: v.optional(field.uint64),
  code: v.optional(field.hex),
  clearStorage: v.optional(v.boolean()),
  storage: v.optional(v.record(word, word)),
})

const receipt = v.object({
  type: field.count,
  success: v.boolean(),
  gasUsed: field.uint64,
  cumulativeGasUsed: field.uint64,
  logs: v.array(v.object({ address: field.address, topics: v.array(field.hash), data: field.hex })),
})

export const headRecord: RecordSchema<HeadRecord> = v.object({
  hash: field.hash,
  finalized: field.uint64,
})

export const nextBlockRecord: RecordSchema<NextBlockRecord> = v.object({
  baseFee: v.optional(field.uint256),
  prevRandao: v.optional(field.hash),
  time: v.optional(v.object({ timestamp: field.uint64, clockOffset: v.bigint() })),
})

export const outcomeRecord: RecordSchema<OutcomeRecord> = v.object({
  senders: v.array(v.object(sender)),
  edits: v.array(edit),
  receipts: v.array(receipt),
})

export const positionRecord: RecordSchema<PositionRecord> = v.object({
  blockHash: field.hash,
  index: field.count,
})

export const poolRecord: RecordSchema<PoolRecord> = v.object({
  ...sender,
  raw: field.hex,
  arrival: field.count,
})

export const settingsRecord: RecordSchema<SettingsRecord> = v.object({
  mining: v.optional(
    v.union([
      v.picklist(['auto', 'manual']),
      v.pipe(v.number(), v.gtValue(0), v.maxValue(longestIntervalSeconds)),
    ]),
  ),
  impersonated: v.optional(v.array(field.address)),
  impersonateAll: v.optional(v.boolean()),
  coinbase: v.optional(field.address),
  gasLimit: v.optional(v.pipe(field.uint64, v.minValue(5000n))),
  minGasPrice: v.optional(field.uint256),
  timestampInterval: v.optional(field.uint64),
  silent: v.optional(v.boolean()),
})
