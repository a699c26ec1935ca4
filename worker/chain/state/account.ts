import { RLP } from '@ethereumjs/rlp'
import type { Hash } from 'viem'
import { emptyRootHash } from '../blocks/header.ts'
import { noBytes, toBigInt, toBytes, toHex } from '../bytes.ts'

export type Account = Readonly<{
  nonce: bigint
  balance: bigint
  storageRoot: Hash
  codeHash: Hash
}>

export const emptyAccount: Account = {
  nonce: 0n,
  balance: 0n,
  storageRoot: emptyRootHash,
  codeHash: '0xc5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470',
}

export function encodeAccount({ nonce, balance, storageRoot, codeHash }: Account): Uint8Array {
  return RLP.encode([nonce, balance, toBytes(storageRoot), toBytes(codeHash)])
}

export function decodeAccount(bytes: Uint8Array): Account {
  const items = RLP.decode(bytes) as Uint8Array[]
  const [nonce = noBytes, balance = noBytes, storageRoot = noBytes, codeHash = noBytes] = items
  return {
    nonce: toBigInt(nonce),
    balance: toBigInt(balance),
    storageRoot: toHex(storageRoot),
    codeHash: toHex(codeHash),
  }
}
