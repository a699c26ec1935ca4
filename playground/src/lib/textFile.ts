import { InputError } from './errors.ts'

/**
 * Reads UTF-8 or UTF-16. JSON and scripts begin with an ASCII character, so UTF-16 shows by its mark
 * or by where the zero is. Unless `isStrict`, bytes of a legacy code page become U+FFFD.
 */
export function decodeText(bytes: Uint8Array, { isStrict = true } = {}): string {
  const [first, second] = bytes
  const isBigEndian = first === 0xfe || first === 0
  const isLittleEndian = first === 0xff || second === 0
  const encoding = isBigEndian ? 'utf-16be' : isLittleEndian ? 'utf-16le' : 'utf-8'
  const text = new TextDecoder(encoding).decode(bytes)
  if (text.includes('\0') || (isStrict && text.includes('\ufffd')))
    throw new InputError('That file is neither UTF-8 nor UTF-16 text. Save it as UTF-8.')
  if (text.trim() === '') throw new InputError('That file is empty.')
  return text
}

export async function bytesOf(file: Blob): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer())
}
