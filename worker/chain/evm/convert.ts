import { Block, createBlockHeader } from '@ethereumjs/block'
import type { Common } from '@ethereumjs/common'
import { createTx, createTxFromRLP, type TypedTransaction, type TypedTxData } from '@ethereumjs/tx'
import { Address as LibraryAddress } from '@ethereumjs/util'
import { LRUCache } from 'lru-cache'
import type { Address } from 'viem'
import type { Header } from '../blocks/header.ts'
import { hashOf, toBigInt, toBytes, toHex, toUnpaddedBytes } from '../bytes.ts'
import { InvalidTransactionError, MalformedTransactionError, reasonOf } from '../errors.ts'
import { checkRlpCost } from '../rlp.ts'
import { type Call, type Sender, type Transaction, transactionTypes } from '../transaction.ts'
import { gasCapAdvice } from './execution.ts'

export function toLibraryAddress(address: Address): LibraryAddress {
  return new LibraryAddress(toBytes(address))
}

// Calls come in runs on one block, and building its header costs as much as a small call.
const recentBlocks = new LRUCache<string, Block>({ max: 32 })

/** The fields that execution and the fee rules read. */
export function toLibraryBlock(header: Header, common: Common): Block {
  const { number, timestamp, gasLimit, gasUsed, baseFeePerGas, blobGasUsed, excessBlobGas } = header
  const fields = { number, timestamp, gasLimit, gasUsed, baseFeePerGas, blobGasUsed, excessBlobGas }
  const id = [...Object.values(fields), header.miner, header.mixHash].join()
  const known = recentBlocks.get(id)
  if (known?.header.common === common) return known

  const options = { common, skipConsensusFormatValidation: true }
  const bytes = { coinbase: toBytes(header.miner), mixHash: toBytes(header.mixHash) }
  const block = new Block(createBlockHeader({ ...fields, ...bytes }, options))
  recentBlocks.set(id, block)
  return block
}

/** The library works the fee out from the header, which cannot give every value. */
export function withBlobBaseFee(block: Block, fee: bigint | undefined): Block {
  if (fee === undefined) return block
  const header = Object.create(block.header, { getBlobGasPrice: { value: () => fee } })
  return Object.create(block, { header: { value: header } })
}

/** An unsigned transaction that runs as `call.from`, and may have more gas than a real one. */
export function toLibraryTransaction(call: Call, common: Common): TypedTransaction {
  const { type, to, nonce, value, data, maxFeePerGas, maxPriorityFeePerGas } = call
  const fees =
    type < transactionTypes.eip1559
      ? { gasPrice: maxFeePerGas }
      : { maxFeePerGas, maxPriorityFeePerGas }
  const fields = {
    ...{ type, to, value, data, ...fees },
    accessList: call.accessList.map(({ address, storageKeys }) => [
      toBytes(address),
      storageKeys.map(toBytes),
    ]),
    authorizationList: call.authorizationList.map(({ chainId, address, nonce, yParity, r, s }) => [
      toUnpaddedBytes(chainId),
      toBytes(address),
      ...[nonce, yParity, r, s].map(toUnpaddedBytes),
    ]),
    maxFeePerBlobGas: call.blobs?.maxFeePerBlobGas,
    blobVersionedHashes: call.blobs?.versionedHashes,
  }
  const sender = toLibraryAddress(call.from)
  const transaction = refusing(() => createTx(fields as TypedTxData, { common, freeze: false }))
  return Object.assign(transaction, { nonce, gasLimit: call.gas, getSenderAddress: () => sender })
}

export function decodeTransaction(raw: Uint8Array, common: Common, sender?: Sender): Transaction {
  const decoded: TypedTransaction = refusing(() => {
    checkRlpCost(raw)
    return createTxFromRLP(raw, { common })
  })
  const { type, nonce, value, data, v, r, s } = decoded
  if (v === undefined || r === undefined || s === undefined)
    throw new MalformedTransactionError('invalid transaction: it is not signed')
  if (!sender && toHex(decoded.serialize()) !== toHex(raw))
    throw new MalformedTransactionError('invalid transaction: its encoding is not canonical')

  const hasFeeCap = 'maxFeePerGas' in decoded
  return {
    type,
    nonce,
    value,
    data,
    raw,
    hash: hashOf(raw),
    from: sender?.from ?? toHex(refusing(() => decoded.getSenderAddress()).bytes),
    evidence: sender?.evidence,
    to: decoded.to && toHex(decoded.to.bytes),
    gas: decoded.gasLimit,
    maxFeePerGas: hasFeeCap ? decoded.maxFeePerGas : decoded.gasPrice,
    maxPriorityFeePerGas: hasFeeCap ? decoded.maxPriorityFeePerGas : decoded.gasPrice,
    chainId: type === transactionTypes.legacy && v <= 28n ? undefined : common.chainId(),
    signature: { v, r, s },
    ...listsOf(decoded),
  }
}

function listsOf(
  decoded: TypedTransaction,
): Pick<Call, 'accessList' | 'authorizationList' | 'blobs'> {
  const accessList = 'accessList' in decoded ? decoded.accessList : []
  const authorizationList = 'authorizationList' in decoded ? decoded.authorizationList : []
  return {
    accessList: accessList.map(([address, slots]) => ({
      address: toHex(address),
      storageKeys: slots.map(toHex),
    })),
    authorizationList: authorizationList.map(([chainId, address, nonce, yParity, r, s]) => ({
      chainId: toBigInt(chainId),
      address: toHex(address),
      nonce: toBigInt(nonce),
      yParity: toBigInt(yParity),
      r: toBigInt(r),
      s: toBigInt(s),
    })),
    blobs:
      'maxFeePerBlobGas' in decoded
        ? {
            maxFeePerBlobGas: decoded.maxFeePerBlobGas,
            versionedHashes: decoded.blobVersionedHashes,
          }
        : undefined,
  }
}

/** Turns the library's complaint about a transaction's form into a refusal. */
function refusing<result>(read: () => result): result {
  try {
    return read()
  } catch (cause) {
    const reason = reasonOf(cause).replace(/ \(tx type=.*/, '')
    // These are well formed, and another chain might take them.
    if (/chain ?id/i.test(reason))
      throw new InvalidTransactionError('invalid chain id: it is signed for another chain', {
        cause,
      })
    if (/EIP-7825/.test(reason))
      throw new InvalidTransactionError(`transaction gas limit too high: ${gasCapAdvice}`, {
        cause,
      })
    if (/initcode size|not enabled/.test(reason))
      throw new InvalidTransactionError(reason, { cause })
    throw new MalformedTransactionError(`invalid transaction: ${reason}`, { cause })
  }
}
