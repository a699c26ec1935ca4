import { type Input, type NestedUint8Array, RLP } from '@ethereumjs/rlp'
import type { Address, Hash } from 'viem'
import { Trie } from '../../trie/trie.ts'
import { toBigInt, toBytes, toHex } from '../bytes.ts'
import { InvalidBlockError, reasonOf } from '../errors.ts'
import type { Pacer } from '../pacer.ts'
import { decodeRlp, isList, type RlpItem } from '../rlp.ts'
import type { StateEdit } from '../state/edits.ts'
import { type Transaction, transactionTypes } from '../transaction.ts'
import { type Header, headerFromItems, headerItems } from './header.ts'
import type { Receipt } from './receipt.ts'

/** `amount` is in gwei. */
export type Withdrawal = { index: bigint; validatorIndex: bigint; address: Address; amount: bigint }

export type Block = Readonly<{
  hash: Hash
  header: Header
  transactions: readonly Transaction[]
  withdrawals: readonly Withdrawal[]
  /** Applied before the transactions. They have no RLP form, so no outside block has any. */
  edits: readonly StateEdit[]
}>

export type ExecutedBlock = Block & { readonly receipts: readonly Receipt[] }

export type DecodedBlock = { header: Header; transactions: Uint8Array[]; withdrawals: Withdrawal[] }

export function encodeBlock({ header, transactions, withdrawals }: Block): Uint8Array {
  const items = transactions.map(({ type, raw }) =>
    type === transactionTypes.legacy ? RLP.decode(raw) : raw,
  )
  return RLP.encode([headerItems(header), items, [], withdrawals.map(withdrawalItems)])
}

export function decodeBlock(bytes: Uint8Array): DecodedBlock {
  const [header, transactions, uncles, withdrawals, ...rest] = decodeList(bytes)
  if (!isList(header) || !isList(transactions) || !isList(uncles) || !isList(withdrawals))
    throw new InvalidBlockError(
      'A block is a list of header, transactions, uncles and withdrawals.',
    )
  if (uncles.length > 0 || rest.length > 0)
    throw new InvalidBlockError('A block has no uncles, and nothing after its withdrawals.')
  return {
    header: headerFromItems(header),
    transactions: transactions.map(transactionFromItem),
    withdrawals: withdrawals.map(withdrawalFromItem),
  }
}

/** The root of a trie that holds `values` by position. */
export async function listRoot(values: readonly Uint8Array[], pacer?: Pacer): Promise<Hash> {
  let trie = Trie.empty()
  for (const [index, value] of values.entries()) {
    await pacer?.pauseIfDue()
    trie = await trie.put(RLP.encode(index), value)
  }
  return toHex(trie.root())
}

export async function bodyRoots(
  { transactions, withdrawals }: Pick<Block, 'transactions' | 'withdrawals'>,
  pacer?: Pacer,
): Promise<Pick<Header, 'transactionsRoot' | 'withdrawalsRoot'>> {
  return {
    transactionsRoot: await listRoot(
      transactions.map(({ raw }) => raw),
      pacer,
    ),
    withdrawalsRoot: await listRoot(
      withdrawals.map((item) => RLP.encode(withdrawalItems(item))),
      pacer,
    ),
  }
}

function decodeList(bytes: Uint8Array): NestedUint8Array {
  try {
    const items = decodeRlp(bytes)
    return isList(items) ? items : []
  } catch (cause) {
    throw new InvalidBlockError(`The block is not RLP that can be read: ${reasonOf(cause)}.`, {
      cause,
    })
  }
}

function transactionFromItem(item: RlpItem): Uint8Array {
  if (isList(item)) return RLP.encode(item)
  if ((item[0] ?? 0x80) < 0x80) return item
  throw new InvalidBlockError('A transaction in the block lacks its type.')
}

function withdrawalItems({ index, validatorIndex, address, amount }: Withdrawal): Input {
  return [index, validatorIndex, toBytes(address), amount]
}

function withdrawalFromItem(item: RlpItem): Withdrawal {
  const malformed = (): never => {
    throw new InvalidBlockError('A withdrawal in the block is malformed.')
  }
  const uint64 = (field: RlpItem | undefined): bigint =>
    field instanceof Uint8Array && field.length <= 8 && field[0] !== 0
      ? toBigInt(field)
      : malformed()

  const [index, validatorIndex, address, amount] = isList(item) && item.length === 4 ? item : []
  return {
    index: uint64(index),
    validatorIndex: uint64(validatorIndex),
    address: address instanceof Uint8Array && address.length === 20 ? toHex(address) : malformed(),
    amount: uint64(amount),
  }
}
