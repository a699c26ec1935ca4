import { fromRlp, type Hash, type Hex, keccak256, type RpcBlock, toRlp } from 'viem'
import type { FinalBlock } from './client.ts'

/** In the order of the RLP list. Each hardfork since London has added to its end. */
const fields = [
  'parentHash',
  'sha3Uncles',
  'miner',
  'stateRoot',
  'transactionsRoot',
  'receiptsRoot',
  'logsBloom',
  'difficulty',
  'number',
  'gasLimit',
  'gasUsed',
  'timestamp',
  'extraData',
  'mixHash',
  'nonce',
  'baseFeePerGas',
  'withdrawalsRoot',
  'blobGasUsed',
  'excessBlobGas',
  'parentBeaconBlockRoot',
  'requestsHash',
] as const

type Field = (typeof fields)[number]

const quantities: ReadonlySet<Field> = new Set([
  'difficulty',
  'number',
  'gasLimit',
  'gasUsed',
  'timestamp',
  'baseFeePerGas',
  'blobGasUsed',
  'excessBlobGas',
])

function quantityBytes(quantity: Hex): Hex {
  const digits = quantity.slice(2).replace(/^0+/, '')
  return `0x${digits.length % 2 ? '0' : ''}${digits}`
}

/** Rebuilds a header from JSON-RPC, which is all that every node offers. */
export function encodeEvmHeader(block: RpcBlock): Hex {
  const values: Partial<Record<Field, Hex | null>> = block
  const header = toRlp(
    fields.flatMap((field) => {
      const value = values[field]
      if (!value) return []
      return quantities.has(field) ? quantityBytes(value) : value
    }),
  )
  if (keccak256(header) !== block.hash)
    throw new Error(`The header of block ${block.hash} is not in Ethereum's format.`)
  return header
}

export function decodeEvmHeader(header: Hex): FinalBlock & { parentHash: Hash } {
  const items = fromRlp(header)
  const read = (field: Field): Hex => {
    const item = Array.isArray(items) ? items[fields.indexOf(field)] : undefined
    if (typeof item !== 'string') throw new Error(`the header has no ${field}`)
    return item as Hex
  }
  const readNumber = (field: Field): bigint => BigInt(`0x0${read(field).slice(2)}`)
  return {
    height: readNumber('number'),
    blockHash: keccak256(header),
    timestamp: readNumber('timestamp'),
    stateRoot: read('stateRoot'),
    parentHash: read('parentHash'),
  }
}

export function withEvmStateRoot(header: Hex, stateRoot: Hash): Hex {
  return toRlp((fromRlp(header) as Hex[]).with(fields.indexOf('stateRoot'), stateRoot))
}
