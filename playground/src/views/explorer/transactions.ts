import {
  formatBlock,
  formatTransactionReceipt,
  type Hash,
  type RpcBlock,
  type RpcTransactionReceipt,
  type Transaction,
  type TransactionReceipt,
} from 'viem'
import { devnet } from '../../network/devnet.ts'
import type { EvmPlace } from '../../network/places.ts'
import type { BranchBlock } from './blocksAt.ts'
import { orNull } from './orNull.ts'

type Method = {
  Method: 'crossyard_findSideBlock'
  Parameters: [Hash]
  ReturnType: (RpcBlock & { receipts: RpcTransactionReceipt[] }) | null
}

type SideBlock = BranchBlock<true> & { receipts: TransactionReceipt[] }

/** The block on a side branch that has this hash, or holds a transaction with it. */
export async function findSideBlock({ chain }: EvmPlace, hash: Hash): Promise<SideBlock | null> {
  const client = devnet.client(chain.id)
  const block = await client.request<Method>({ method: 'crossyard_findSideBlock', params: [hash] })
  if (!block) return null
  const receipts = block.receipts.map((receipt) => formatTransactionReceipt(receipt))
  return { ...(formatBlock(block) as BranchBlock<true>), receipts }
}

/** Without a receipt, it waits in the pool. A dropped one has that of its side block. */
export type FoundTransaction = {
  transaction: Transaction
  receipt: TransactionReceipt | null
  isDropped: boolean
}

export async function findTransaction(
  place: EvmPlace,
  hash: Hash,
): Promise<FoundTransaction | null> {
  const client = devnet.client(place.chain.id)
  const transaction = await orNull(client.getTransaction({ hash }))
  if (transaction) {
    const receipt = await orNull(client.getTransactionReceipt({ hash }))
    return { transaction, receipt, isDropped: false }
  }
  const block = await findSideBlock(place, hash)
  const dropped = block?.transactions.find((one) => one.hash === hash)
  const receipt = block?.receipts.find((one) => one.transactionHash === hash)
  return dropped && receipt ? { transaction: dropped, receipt, isDropped: true } : null
}
