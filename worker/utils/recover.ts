import { secp256k1 } from '@noble/curves/secp256k1.js'
import { bytesToHex } from '@noble/hashes/utils.js'
import { LRUCache } from 'lru-cache'
import { type Address, getAddress, type Hash, type Hex, hexToBytes } from 'viem'
import { keccak256 } from './keccak.ts'

/** From r ‖ s to an uncompressed public key. For a bad signature it throws, or returns `null`. */
type Recovery = (hash: Uint8Array, signature: Uint8Array, parity: 0 | 1) => Uint8Array | null

let recover: Recovery = (hash, signature, parity) =>
  secp256k1.Signature.fromBytes(signature)
    .addRecoveryBit(parity)
    .recoverPublicKey(hash)
    .toBytes(false)

// A validator's signature comes by in the estimate, the estimate's check and the block.
const recent = new LRUCache<string, Uint8Array>({ max: 512 })

/** The 64 bytes of the key that made `signature`, which is r ‖ s. Throws if no key did. */
export function recoverPublicKey(
  hash: Uint8Array,
  signature: Uint8Array,
  parity: number,
): Uint8Array {
  if (parity !== 0 && parity !== 1) throw new Error('The signature has an invalid v.')
  const id = `${bytesToHex(hash)}/${bytesToHex(signature)}/${parity}`
  const key = recent.get(id) ?? recover(hash, signature, parity)
  if (!key) throw new Error('The signature is invalid.')
  recent.set(id, key)
  return key.slice(1)
}

/** `signature` is r ‖ s ‖ v, where v is 27 or 28. */
export function recoverSigner(hash: Hash, signature: Hex): Address {
  const bytes = hexToBytes(signature)
  const key = recoverPublicKey(hexToBytes(hash), bytes.subarray(0, -1), Number(bytes.at(-1)) - 27)
  return getAddress(`0x${bytesToHex(keccak256(key).subarray(12))}`)
}

export function setRecovery(recovery: Recovery): void {
  recover = recovery
}
