import type { Address, Hash, Hex, TransactionSerializable } from 'viem'
import { min } from '../../sdk/utils/bigints.ts'
import { toHex, toWord } from './bytes.ts'

export const transactionTypes = {
  legacy: 0,
  eip2930: 1,
  eip1559: 2,
  eip4844: 3,
  eip7702: 4,
} as const

export type AccessList = { address: Address; storageKeys: Hex[] }[]

type Authorization = {
  chainId: bigint
  address: Address
  nonce: bigint
  yParity: bigint
  r: bigint
  s: bigint
}

/** All that the EVM needs of a transaction. In types 0 and 1, both fee fields are the gas price. */
export type Call = Readonly<{
  type: number
  from: Address
  to: Address | undefined
  nonce: bigint
  gas: bigint
  value: bigint
  data: Uint8Array
  maxFeePerGas: bigint
  maxPriorityFeePerGas: bigint
  accessList: AccessList
  authorizationList: Authorization[]
  blobs?: { maxFeePerBlobGas: bigint; versionedHashes: Hash[] } | undefined
}>

/** Why a transaction runs as an address that did not sign it, or signed only a description of it. */
export type Evidence = { kind: 'impersonation' } | { kind: 'description'; signature: Hex }

/** A sender that is taken on trust, without recovering it from the signature. */
export type Sender = { from: Address; evidence?: Evidence | undefined }

export type Transaction = Call &
  Readonly<
    Sender & {
      hash: Hash
      raw: Uint8Array
      /** Absent from a legacy transaction that is valid on any chain. */
      chainId: bigint | undefined
      signature: { v: bigint; r: bigint; s: bigint }
    }
  >

export function gasPriceAt(call: Call, baseFee: bigint): bigint {
  return min(call.maxFeePerGas, baseFee + call.maxPriorityFeePerGas)
}

export function blobGasOf(call: Call): bigint {
  return BigInt(call.blobs?.versionedHashes.length ?? 0) * 2n ** 17n
}

/** The most that the sender can be charged. */
export function maxCostOf(call: Call): bigint {
  const blobCost = blobGasOf(call) * (call.blobs?.maxFeePerBlobGas ?? 0n)
  return call.value + call.gas * call.maxFeePerGas + blobCost
}

/** The call as viem signs and serializes it. */
export function toSerializable(call: Call, chainId: number): TransactionSerializable {
  const { to, gas, value, accessList, maxFeePerGas, maxPriorityFeePerGas } = call
  const base = { chainId, to, gas, value, nonce: Number(call.nonce), data: toHex(call.data) }
  if (call.type === transactionTypes.legacy)
    return { ...base, type: 'legacy', gasPrice: maxFeePerGas }
  if (call.type === transactionTypes.eip2930)
    return { ...base, type: 'eip2930', gasPrice: maxFeePerGas, accessList }

  const withFees = { ...base, accessList, maxFeePerGas, maxPriorityFeePerGas }
  if (call.type === transactionTypes.eip1559) return { ...withFees, type: 'eip1559' }
  if (call.blobs && to) {
    const { maxFeePerBlobGas, versionedHashes: blobVersionedHashes } = call.blobs
    return { ...withFees, type: 'eip4844', to, maxFeePerBlobGas, blobVersionedHashes }
  }
  const authorizationList = call.authorizationList.map((authorization) => ({
    address: authorization.address,
    chainId: Number(authorization.chainId),
    nonce: Number(authorization.nonce),
    yParity: Number(authorization.yParity),
    r: toWord(authorization.r),
    s: toWord(authorization.s),
  }))
  return { ...withFees, type: 'eip7702', authorizationList }
}
