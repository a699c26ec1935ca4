import * as v from 'valibot'
import type { Address, Hash, Hex } from 'viem'
import * as field from '../store/fields.ts'
import type { RecordSchema } from '../store/records.ts'
import type { Fees } from './feeMarket.ts'

export type Unsigned = Fees & { to: Address; data: Hex; value: bigint; gas: bigint; nonce: number }

/** One job's transaction. A fee bump adds a hash, and any one of them may be the one that lands. */
export type JournalEntry = {
  job: string
  transaction: Unsigned
  signed: Hex
  hashes: Hash[]
  /** A final block that holds none of `hashes`, nor do those before it. Older journals lack it. */
  absentUpTo?: bigint | undefined
}

const call = {
  to: field.address,
  data: field.hex,
  value: field.uint256,
  gas: field.uint64,
  nonce: field.count,
}

export const journalEntrySchema: RecordSchema<JournalEntry> = v.object({
  job: v.string(),
  transaction: v.union([
    v.object({ ...call, maxFeePerGas: field.uint256, maxPriorityFeePerGas: field.uint256 }),
    v.object({ ...call, gasPrice: field.uint256 }),
  ]),
  signed: field.hex,
  hashes: v.pipe(v.array(field.hash), v.nonEmpty()),
  absentUpTo: v.optional(field.uint64),
})
