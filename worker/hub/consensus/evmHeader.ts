import {
  bytesToHex,
  fromRlp,
  type Hash,
  type Hex,
  hexToBytes,
  keccak256,
  type RpcBlock,
  toRlp,
} from 'viem'
import { blankHeader, headerFields } from '../../chain/blocks/header.ts'
import { decodeRlp, isList } from '../../chain/rlp.ts'
import type { FinalBlock } from './client.ts'

type Field = (typeof headerFields)[number]

function quantityBytes(quantity: Hex): Hex {
  const digits = quantity.slice(2).replace(/^0+/, '')
  return `0x${digits.length % 2 ? '0' : ''}${digits}`
}

/** Rebuilds a header from JSON-RPC, which is all that every node offers. Older forks lack the last fields. */
export function encodeEvmHeader(block: RpcBlock): Hex {
  const values: Partial<Record<Field, Hex | null>> = block
  const header = toRlp(
    headerFields.flatMap((field) => {
      const value = values[field]
      if (!value) return []
      return typeof blankHeader[field] === 'bigint' ? quantityBytes(value) : value
    }),
  )
  if (keccak256(header) !== block.hash)
    throw new Error(`The header of block ${block.hash} is not in Ethereum's format.`)
  return header
}

export function decodeEvmHeader(header: Hex): FinalBlock & { parentHash: Hash } {
  const items = decodeRlp(hexToBytes(header))
  const read = (field: Field, fits: (size: number) => boolean): Hex => {
    const item = isList(items) ? items[headerFields.indexOf(field)] : undefined
    if (!item || isList(item) || !fits(item.length))
      throw new Error(`the header has no valid ${field}`)
    return bytesToHex(item)
  }
  const readHash = (field: Field): Hash => read(field, (size) => size === 32)
  const readNumber = (field: Field): bigint =>
    BigInt(`0x0${read(field, (size) => size <= 8).slice(2)}`)
  return {
    height: readNumber('number'),
    blockHash: keccak256(header),
    timestamp: readNumber('timestamp'),
    stateRoot: readHash('stateRoot'),
    parentHash: readHash('parentHash'),
  }
}

export function withEvmStateRoot(header: Hex, stateRoot: Hash): Hex {
  return toRlp((fromRlp(header) as Hex[]).with(headerFields.indexOf('stateRoot'), stateRoot))
}
