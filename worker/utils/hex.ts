// Lower-case hex with no prefix. noble uses the language's own conversions where they exist. Node 20
// lacks them, and there its Buffer is many times faster than noble on long values.
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js'

const pairs = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'))
const NodeBuffer = 'toHex' in Uint8Array.prototype ? undefined : globalThis.Buffer

export function hexDigits(bytes: Uint8Array): string {
  if (!NodeBuffer) return bytesToHex(bytes)
  if (bytes.length > 32) return NodeBuffer.from(bytes).toString('hex')
  let digits = ''
  for (const byte of bytes) digits += pairs[byte]
  return digits
}

export function fromHexDigits(digits: string): Uint8Array {
  if (!NodeBuffer || digits.length <= 128) return hexToBytes(digits)
  const bytes = NodeBuffer.from(digits, 'hex')
  // It stops at a bad digit, where noble throws.
  return bytes.length * 2 === digits.length ? new Uint8Array(bytes) : hexToBytes(digits)
}
