// Ed25519 authorities. A set lists each by the last 20 bytes of its public key's hash, as it lists
// other validators by address, so a vote is the public key and then the signature.
import { ed25519 } from '@noble/curves/ed25519.js'
import {
  type Address,
  bytesToHex,
  concat,
  getAddress,
  type Hash,
  type Hex,
  hexToBytes,
  keccak256,
  slice,
} from 'viem'

const keyLength = 32

const addressOf = (publicKey: Uint8Array): Address => getAddress(slice(keccak256(publicKey), 12))

export function createAuthority(seed: Hash): {
  address: Address
  sign(parameters: { hash: Hash }): Promise<Hex>
} {
  const secret = hexToBytes(seed)
  const publicKey = ed25519.getPublicKey(secret)
  return {
    address: addressOf(publicKey),
    sign: async ({ hash }) =>
      bytesToHex(concat([publicKey, ed25519.sign(hexToBytes(hash), secret)])),
  }
}

/** The authority that cast a vote for `hash`. Throws if the signature is false. */
export function findAuthority(hash: Hash, vote: Hex): Address {
  const bytes = hexToBytes(vote)
  const publicKey = bytes.slice(0, keyLength)
  if (!ed25519.verify(bytes.slice(keyLength), hexToBytes(hash), publicKey, { zip215: false }))
    throw new Error('an Ed25519 signature is false')
  return addressOf(publicKey)
}
