import { type NestedUint8Array, RLP } from '@ethereumjs/rlp'
import type { Address, Hash, Hex } from 'viem'
import { emptyRoot } from '../../trie/trie.ts'
import { hashOf, toBigInt, toBytes, toHex, toWord } from '../bytes.ts'
import { InvalidBlockError } from '../errors.ts'

/** A header from Cancun on, under its JSON-RPC names. */
export type Header = Readonly<{
  parentHash: Hash
  sha3Uncles: Hash
  miner: Address
  stateRoot: Hash
  transactionsRoot: Hash
  receiptsRoot: Hash
  logsBloom: Hex
  difficulty: bigint
  number: bigint
  gasLimit: bigint
  gasUsed: bigint
  timestamp: bigint
  extraData: Hex
  mixHash: Hash
  nonce: Hex
  baseFeePerGas: bigint
  withdrawalsRoot: Hash
  blobGasUsed: bigint
  excessBlobGas: bigint
  parentBeaconBlockRoot: Hash
  /** From Prague on. */
  requestsHash?: Hash | undefined
}>

export const emptyRootHash: Hash = toHex(emptyRoot)

/** Every field but Prague's, in RLP order. */
export const blankHeader: Header = {
  parentHash: toWord(0n),
  sha3Uncles: '0x1dcc4de8dec75d7aab85b567b6ccd41ad312451b948a7413f0a142fd40d49347',
  miner: `0x${'00'.repeat(20)}`,
  stateRoot: emptyRootHash,
  transactionsRoot: emptyRootHash,
  receiptsRoot: emptyRootHash,
  logsBloom: `0x${'00'.repeat(256)}`,
  difficulty: 0n,
  number: 0n,
  gasLimit: 0n,
  gasUsed: 0n,
  timestamp: 0n,
  extraData: '0x',
  mixHash: toWord(0n),
  nonce: '0x0000000000000000',
  baseFeePerGas: 0n,
  withdrawalsRoot: emptyRootHash,
  blobGasUsed: 0n,
  excessBlobGas: 0n,
  parentBeaconBlockRoot: toWord(0n),
}

const template: Header = { ...blankHeader, requestsHash: toWord(0n) }

export const headerFields = Object.keys(template) as (keyof Header)[]

export function headerItems(header: Header): (bigint | Uint8Array)[] {
  return headerFields.flatMap((field) => {
    const value = header[field]
    if (value === undefined) return []
    return [typeof value === 'bigint' ? value : toBytes(value)]
  })
}

export function hashHeader(header: Header): Hash {
  return hashOf(RLP.encode(headerItems(header)))
}

export function headerFromItems(items: NestedUint8Array): Header {
  if (items.length !== headerFields.length && items.length !== headerFields.length - 1)
    throw new InvalidBlockError(`A header of Cancun or later cannot have ${items.length} fields.`)
  const entries = headerFields
    .slice(0, items.length)
    .map((field, position) => [field, readField(field, items[position])])
  return Object.fromEntries(entries)
}

function readField(field: keyof Header, item: Uint8Array | NestedUint8Array | undefined): unknown {
  const example = template[field]
  if (item instanceof Uint8Array) {
    if (typeof example === 'bigint') {
      const mostBytes = field === 'baseFeePerGas' || field === 'difficulty' ? 32 : 8
      if (item.length <= mostBytes && item[0] !== 0) return toBigInt(item)
    } else if (field === 'extraData' || 2 + item.length * 2 === example?.length) return toHex(item)
  }
  throw new InvalidBlockError(`The header's ${field} is malformed.`)
}
