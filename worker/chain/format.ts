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
import type { Address, Hash, Hex } from 'viem'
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
