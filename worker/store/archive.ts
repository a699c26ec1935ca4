import { bytesToHex, concatBytes } from '@noble/hashes/utils.js'
import { keccak256 } from '../utils/keccak.ts'
import { InvalidArchiveError } from './errors.ts'
import type { Entry } from './store.ts'

// An archive is: magic ‖ keccak256(body) ‖ body. The body is the gzip of each entry's key and value
// in turn, each after its length as four bytes, big-endian.
const magic = new TextEncoder().encode('crossyard archive 1\n')
const bodyStart = magic.length + 32

const maxArchiveBytes = 2 ** 30

export async function packArchive(entries: readonly Entry[]): Promise<Uint8Array> {
  const encoder = new TextEncoder()
  const fields = entries.flatMap(([key, value]) => [encoder.encode(key), value])
  const size = fields.reduce((sum, field) => sum + 4 + field.length, 0)
  // An export that could never be imported would be a false backup.
  if (size > maxArchiveBytes) throw tooLarge(maxArchiveBytes)

  const payload = new Uint8Array(size)
  const view = new DataView(payload.buffer)
  let offset = 0
  for (const field of fields) {
    view.setUint32(offset, field.length)
    payload.set(field, offset + 4)
    offset += 4 + field.length
  }
  const body = await transform(payload, new CompressionStream('gzip'), Number.POSITIVE_INFINITY)
  return concatBytes(magic, keccak256(body), body)
}

/** `limit` bounds the file and what it unpacks to. */
export async function unpackArchive(file: Uint8Array, limit = maxArchiveBytes): Promise<Entry[]> {
  if (!(file instanceof Uint8Array)) throw new InvalidArchiveError('expected a Uint8Array')
  if (file.length > limit) throw tooLarge(limit)
  if (!magic.every((byte, position) => file[position] === byte))
    throw new InvalidArchiveError('it is not a network that this version of Crossyard can read')

  const body = file.subarray(bodyStart)
  if (bytesToHex(keccak256(body)) !== bytesToHex(file.subarray(magic.length, bodyStart)))
    throw new InvalidArchiveError('it was cut short or altered, since its checksum does not match')
  try {
    return readEntries(await transform(body, new DecompressionStream('gzip'), limit))
  } catch (cause) {
    throw cause instanceof InvalidArchiveError
      ? cause
      : new InvalidArchiveError('its contents are malformed', cause)
  }
}

function readEntries(payload: Uint8Array): Entry[] {
  const view = new DataView(payload.buffer)
  const decoder = new TextDecoder('utf-8', { fatal: true })
  let offset = 0
  const readField = (): Uint8Array => {
    const start = offset + 4
    offset = start + view.getUint32(offset)
    if (offset > payload.length) throw new RangeError('A field runs past the end.')
    return payload.slice(start, offset)
  }
  const entries: Entry[] = []
  while (offset < payload.length) entries.push([decoder.decode(readField()), readField()])
  return entries
}

async function transform(
  input: Uint8Array,
  codec: GenericTransformStream,
  limit: number,
): Promise<Uint8Array> {
  const reader = new Blob([input as BlobPart]).stream().pipeThrough<BlobPart>(codec).getReader()
  const chunks: BlobPart[] = []
  let size = 0
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += (next.value as Uint8Array).length
    if (size > limit) {
      await reader.cancel()
      throw tooLarge(limit)
    }
    chunks.push(next.value)
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer())
}

function tooLarge(limit: number): Error {
  return new InvalidArchiveError(`it holds more than the limit of ${limit} bytes`)
}
