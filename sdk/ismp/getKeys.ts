import { type Address, concat, fromRlp, type Hash, type Hex, isAddress, size } from 'viem'
import { InvalidArgumentError } from '../errors/input.ts'
import { checkBytes, checkUint } from './arguments.ts'
import { mappingSlot, toWord } from './slots.ts'

export type StorageSlot = { address: Address; slot: bigint | number | Hex }

/** A number, an address, a `bytes32`, or `{ bytes }` for a key of type `bytes` or `string`. */
export type MappingKey = bigint | number | Hex | { bytes: Hex }

export type MappingEntry = StorageSlot & {
  /** For nested mappings, each key from the outside in. */
  key: MappingKey | readonly MappingKey[]
  /** Which word of a struct. Default 0. */
  offset?: bigint | number | undefined
}

export type ProvenAccount = { nonce: bigint; balance: bigint; storageRoot: Hash; codeHash: Hash }

const toNumber = (bytes: Hex): bigint => BigInt(`0x0${bytes.slice(2)}`)

function slotWord(slot: StorageSlot['slot']): Hex {
  return toWord(checkUint('slot', typeof slot === 'string' ? toNumber(slot) : slot, 256))
}

function encodeKey(key: MappingKey): Hex {
  if (typeof key === 'object') return checkBytes('key', key.bytes)
  if (typeof key !== 'string')
    return toWord(key < 0 ? BigInt.asUintN(256, BigInt(key)) : checkUint('key', key, 256))
  if ([20, 32].includes(size(checkBytes('key', key)))) return toWord(key)
  throw new InvalidArgumentError(
    'key',
    'expected 20 or 32 bytes',
    'Pad a shorter `bytesN` on the right.',
  )
}

/** The GET key of an account. Read its value with `decodeAccountValue`. */
export function accountKey(address: Address): Hex {
  if (!isAddress(address))
    throw new InvalidArgumentError('address', 'expected an address with a valid checksum')
  return address.toLowerCase() as Hex
}

/** The GET key of a contract's storage slot. Read its value with `decodeSlotValue`. */
export function storageSlotKey({ address, slot }: StorageSlot): Hex {
  return concat([accountKey(address), slotWord(slot)])
}

/** The GET key of an entry of the mapping at `slot`. Read its value with `decodeSlotValue`. */
export function mappingEntryKey({ address, slot, key, offset = 0n }: MappingEntry): Hex {
  const entry = [key]
    .flat()
    .reduce((base: Hex, next) => mappingSlot(base, encodeKey(next)), slotWord(slot))
  return storageSlotKey({
    address,
    slot: BigInt.asUintN(256, BigInt(entry) + checkUint('offset', offset, 256)),
  })
}

/** A slot's word as a number. An absent value is zero. */
export function decodeSlotValue(value: Hex): bigint {
  const word = value === '0x' ? value : fromRlp(value)
  if (typeof word !== 'string')
    throw new InvalidArgumentError('value', 'it is of an account, not of a slot')
  return toNumber(word)
}

/** `undefined` if the account does not exist. */
export function decodeAccountValue(value: Hex): ProvenAccount | undefined {
  if (value === '0x') return undefined
  const fields = fromRlp(value)
  if (typeof fields === 'string' || fields.length !== 4)
    throw new InvalidArgumentError('value', 'it is not of an account')
  const [nonce, balance, storageRoot, codeHash] = fields as [Hex, Hex, Hash, Hash]
  return { nonce: toNumber(nonce), balance: toNumber(balance), storageRoot, codeHash }
}
