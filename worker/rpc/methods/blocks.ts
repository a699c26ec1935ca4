import { RLP } from '@ethereumjs/rlp'
import * as v from 'valibot'
import type { Hash } from 'viem'
import { type ExecutedBlock, encodeBlock } from '../../chain/blocks/block.ts'
import { headerItems } from '../../chain/blocks/header.ts'
import { encodeReceipt } from '../../chain/blocks/receipt.ts'
import { toBytes, toHex, toQuantity } from '../../chain/bytes.ts'
import { inclusionAt } from '../../chain/history.ts'
import type { Transaction } from '../../chain/transaction.ts'
import { findBlock, heightOf, requireBlock } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import { formatBlock, formatHeader, formatReceipt, formatTransaction } from '../formatters.ts'
import { method, type RpcMethod, type RpcMethods } from '../handler.ts'
import {
  address,
  type BlockId,
  blockHash,
  blockId,
  blockNumber,
  data,
  flag,
  hash,
  index,
  uint64,
} from '../schemas.ts'

/** Blocks, transactions and receipts. What the chain does not have is `null`. */
export function blockMethods({ chain }: RpcContext): RpcMethods {
  const { engine, history } = chain

  const find = (id: BlockId): Promise<ExecutedBlock | undefined> =>
    id === 'pending' ? chain.pending.block() : findBlock(chain, id)

  const findTransaction = async (hash: Hash): Promise<Transaction | undefined> =>
    chain.pool.get(hash) ?? (await history.inclusionOf(hash))?.transaction

  const receiptsOf = (block: ExecutedBlock): unknown[] =>
    block.transactions.map((transaction, index) =>
      formatReceipt(engine, { block, index, transaction }),
    )

  const by = (suffix: string, block: v.GenericSchema<unknown, BlockId>): RpcMethods => ({
    [`eth_getBlockBy${suffix}`]: method({ block, full: v.optional(flag, false) }, async (args) => {
      const found = await find(args.block)
      return found && formatBlock(found, args.full)
    }),
    [`eth_getHeaderBy${suffix}`]: method({ block }, async (args) => {
      const found = await find(args.block)
      return found && formatHeader(found)
    }),
    [`eth_getBlockTransactionCountBy${suffix}`]: method({ block }, async (args) => {
      const found = await find(args.block)
      return found && toQuantity(found.transactions.length)
    }),
    [`eth_getTransactionByBlock${suffix}AndIndex`]: method({ block, index }, async (args) => {
      const found = await find(args.block)
      const inclusion = found && inclusionAt(found, args.index)
      return inclusion && formatTransaction(inclusion.transaction, inclusion)
    }),
    [`eth_getRawTransactionByBlock${suffix}AndIndex`]: method({ block, index }, async (args) => {
      const transaction = (await find(args.block))?.transactions[args.index]
      return transaction && toHex(transaction.raw)
    }),
    [`eth_getUncleCountByBlock${suffix}`]: method(
      { block },
      async (args) => (await find(args.block)) && toQuantity(0),
    ),
    [`eth_getUncleByBlock${suffix}AndIndex`]: method({ block, index }, () => null),
  })

  const raw = (encode: (block: ExecutedBlock) => unknown): RpcMethod =>
    method({ block: blockId }, async ({ block }) => encode(await requireBlock(chain, block)))

  return {
    ...by('Number', blockNumber),
    ...by('Hash', blockHash),
    eth_blockNumber: method({}, () => toQuantity(chain.head.header.number)),
    eth_getBlockReceipts: method({ block: blockId }, async (args) => {
      const block = await find(args.block)
      return block && receiptsOf(block)
    }),
    eth_getTransactionByHash: method({ hash }, async ({ hash }) => {
      const pooled = chain.pool.get(hash)
      if (pooled) return formatTransaction(pooled)
      const inclusion = await history.inclusionOf(hash)
      return inclusion && formatTransaction(inclusion.transaction, inclusion)
    }),
    eth_getTransactionBySenderAndNonce: method({ address, nonce: uint64 }, async (args) => {
      const pooled = chain.pool.at(args.address, args.nonce)
      if (pooled) return formatTransaction(pooled)
      const inclusion = await history.inclusionBy(args.address, args.nonce)
      return inclusion && formatTransaction(inclusion.transaction, inclusion)
    }),
    eth_getRawTransactionByHash: method({ hash }, async ({ hash }) => {
      const transaction = await findTransaction(hash)
      return transaction && toHex(transaction.raw)
    }),
    eth_getTransactionReceipt: method({ hash }, async ({ hash }) => {
      const inclusion = await history.inclusionOf(hash)
      return inclusion && formatReceipt(engine, inclusion)
    }),
    debug_getRawBlock: raw((block) => toHex(encodeBlock(block))),
    debug_getRawHeader: raw(({ header }) => toHex(RLP.encode(headerItems(header)))),
    debug_getRawTransactions: raw((block) => block.transactions.map(({ raw }) => toHex(raw))),
    debug_getRawReceipts: raw(({ receipts }) => receipts.map(encodeReceipt).map(toHex)),
    crossyard_getBlocksAtHeight: method(
      { block: blockNumber, full: v.optional(flag, false) },
      async (args) =>
        (await history.allAt(heightOf(chain, args.block))).map(({ block, isCanonical }) => ({
          ...formatBlock(block, args.full),
          canonical: isCanonical,
        })),
    ),
    crossyard_findSideBlock: method({ hash }, async ({ hash }) => {
      const block = await history.archive.findSideBlock(hash)
      return block && { ...formatBlock(block, true), receipts: receiptsOf(block) }
    }),
    crossyard_importBlock: method({ block: data }, ({ block }) =>
      chain.importBlock(toBytes(block)),
    ),
  }
}
