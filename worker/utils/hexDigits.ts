import { bytesToHex } from '@noble/hashes/utils.js'

const pairs = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'))
const isBuiltIn = 'toHex' in Uint8Array.prototype

/** Lower-case hex with no prefix. Without the built-in, noble is slow for hashes and addresses. */
export function hexDigits(bytes: Uint8Array): string {
  if (isBuiltIn || bytes.length > 32) return bytesToHex(bytes)
  let digits = ''
  for (const byte of bytes) digits += pairs[byte]
  return digits
}
