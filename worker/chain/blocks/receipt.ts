import { type Input, RLP } from '@ethereumjs/rlp'
import { concatBytes } from '@noble/hashes/utils.js'
import type { Address, Hex } from 'viem'
import { toBytes } from '../bytes.ts'
import { transactionTypes } from '../transaction.ts'
import { bloomOf } from './bloom.ts'

export type Log = { address: Address; topics: Hex[]; data: Hex }

export type Receipt = {
  type: number
  success: boolean
  gasUsed: bigint
  cumulativeGasUsed: bigint
  logs: Log[]
}

export function logItems({ address, topics, data }: Log): Input {
  return [toBytes(address), topics.map(toBytes), toBytes(data)]
}

export function encodeReceipt({ type, success, cumulativeGasUsed, logs }: Receipt): Uint8Array {
  const bytes = RLP.encode([success ? 1 : 0, cumulativeGasUsed, bloomOf(logs), logs.map(logItems)])
  return type === transactionTypes.legacy ? bytes : concatBytes(Uint8Array.of(type), bytes)
}
