import { type Address, getContractAddress } from 'viem'
import { type ExecutedBlock, encodeBlock } from '../chain/blocks/block.ts'
import { bloomOf } from '../chain/blocks/bloom.ts'
import { lowerCase, toHex, toQuantity } from '../chain/bytes.ts'
import type { Engine } from '../chain/evm/engine.ts'
import type { Inclusion } from '../chain/history.ts'
import { logsOfTransaction, type PlacedLog } from '../chain/logs.ts'
import {
  blobGasOf,
  type Call,
  gasPriceAt,
  type Transaction,
  transactionTypes,
} from '../chain/transaction.ts'

export type JsonObject = Record<string, unknown>

/** Writes an object's numbers as hex quantities, and leaves out what is `undefined`. */
export function toJson(fields: JsonObject): JsonObject {
  const json: JsonObject = {}
  for (const [name, value] of Object.entries(fields))
    if (typeof value === 'bigint' || typeof value === 'number') json[name] = toQuantity(value)
    else if (value !== undefined) json[name] = value
  return json
}

export function formatHeader({ hash, header }: ExecutedBlock): JsonObject {
  return toJson({ hash, ...header })
}

export function formatBlock(block: ExecutedBlock, withTransactions: boolean): JsonObject {
  return toJson({
    ...formatHeader(block),
    size: encodeBlock(block).length,
    totalDifficulty: 0,
    uncles: [],
    withdrawals: block.withdrawals.map(toJson),
    transactions: block.transactions.map((transaction, index) =>
      withTransactions ? formatTransaction(transaction, { block, index }) : transaction.hash,
    ),
  })
}

export function formatCall(call: Call, chainId: bigint | number | undefined): JsonObject {
  const { type, from, nonce, gas, value, maxFeePerGas, maxPriorityFeePerGas, blobs } = call
  const isTyped = type !== transactionTypes.legacy
  return toJson({
    ...{ type, chainId, from, nonce, gas, value },
    to: call.to ?? null,
    input: toHex(call.data),
    gasPrice: maxFeePerGas,
    ...(type >= transactionTypes.eip1559 && { maxFeePerGas, maxPriorityFeePerGas }),
    accessList: isTyped ? structuredClone(call.accessList) : undefined,
    authorizationList:
      type === transactionTypes.eip7702 ? call.authorizationList.map(toJson) : undefined,
    maxFeePerBlobGas: blobs?.maxFeePerBlobGas,
    blobVersionedHashes: blobs && [...blobs.versionedHashes],
  })
}

export function formatTransaction(
  transaction: Transaction,
  place?: Omit<Inclusion, 'transaction'>,
): JsonObject {
  const { hash, type, signature, chainId } = transaction
  const header = place?.block.header
  return toJson({
    hash,
    ...formatCall(transaction, chainId),
    ...signature,
    yParity: type === transactionTypes.legacy ? undefined : signature.v,
    ...(header && { gasPrice: gasPriceAt(transaction, header.baseFeePerGas) }),
    blockHash: place?.block.hash ?? null,
    blockNumber: header?.number ?? null,
    blockTimestamp: header?.timestamp ?? null,
    transactionIndex: place?.index ?? null,
  })
}

export function formatLog(
  { log, block, transactionIndex, index }: PlacedLog,
  removed = false,
): JsonObject {
  return toJson({
    ...log,
    topics: [...log.topics],
    blockHash: block.hash,
    blockNumber: block.header.number,
    blockTimestamp: block.header.timestamp,
    transactionHash: block.transactions[transactionIndex]?.hash,
    transactionIndex,
    logIndex: index,
    removed,
  })
}

export function formatReceipt(
  engine: Engine,
  { block, index, transaction }: Inclusion,
): JsonObject | undefined {
  const receipt = block.receipts[index]
  if (!receipt) return undefined
  const { type, gasUsed, cumulativeGasUsed } = receipt
  return toJson({
    ...{ type, gasUsed, cumulativeGasUsed },
    status: receipt.success ? 1 : 0,
    transactionHash: transaction.hash,
    transactionIndex: index,
    blockHash: block.hash,
    blockNumber: block.header.number,
    from: transaction.from,
    to: transaction.to ?? null,
    contractAddress: transaction.to ? null : createdAddress(transaction),
    effectiveGasPrice: gasPriceAt(transaction, block.header.baseFeePerGas),
    logs: logsOfTransaction(block, index).map((log) => formatLog(log)),
    logsBloom: toHex(bloomOf(receipt.logs)),
    ...(transaction.blobs && {
      blobGasUsed: blobGasOf(transaction),
      blobGasPrice: engine.blobBaseFee(block.header),
    }),
  })
}

function createdAddress({ from, nonce }: Call): Address {
  return lowerCase(getContractAddress({ from, nonce }))
}
