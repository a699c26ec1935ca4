import { bytesToHex, concatBytes } from '@noble/hashes/utils.js'
import { keccak256 } from '../utils/keccak.ts'
import { InvalidArchiveError } from './errors.ts'
import { GzipReader } from './gzipReader.ts'
import { heapGuard, heapOfEntry } from './heap.ts'
import { folderOf } from './memoryStore.ts'
import type { Entry } from './store.ts'

// An archive is: magic ‖ keccak256(body) ‖ body. The body is the gzip of each entry's key and value
// in turn, each after its length as four bytes, big-endian.
const magic = new TextEncoder().encode('crossyard archive 1\n')
const bodyStart = magic.length + 32

const maxArchiveBytes = 2 ** 30
const maxKeyBytes = 1024
/** What a store in memory takes to hold a folder. */
const heapPerFolder = 300

const decoder = new TextDecoder()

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
  const zipped = new Blob([payload]).stream().pipeThrough(new CompressionStream('gzip'))
  const body = new Uint8Array(await new Response(zipped).arrayBuffer())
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
    const size = await survey(body, limit)
    return splitEntries(await new GzipReader(body).read(size))
  } catch (cause) {
    throw cause instanceof InvalidArchiveError
      ? cause
      : new InvalidArchiveError('its contents are malformed', cause)
  }
}

/**
 * Checks the body's layout and its cost, and resolves with its unpacked size. It keeps nothing, so
 * refusing a bomb takes no memory.
 */
async function survey(body: Uint8Array, limit: number): Promise<number> {
  const reader = new GzipReader(body)
  const readLength = async (): Promise<number> =>
    (await reader.read(4)).reduce((length, byte) => length * 256 + byte)
  const assertFits = heapGuard()
  let [size, heap, lastFolder] = [0, 0, '']

  while (await reader.hasMore()) {
    const keyLength = await readLength()
    const key = keyLength <= maxKeyBytes ? decoder.decode(await reader.read(keyLength)) : ''
    if (!/^[ -~]+$/.test(key)) throw new RangeError('A key is empty, too long or not ASCII.')
    const length = await readLength()
    size += 8 + keyLength + length
    if (size > limit) throw tooLarge(limit)

    const folder = folderOf(key)
    heap += heapOfEntry(key) + (folder === lastFolder ? 0 : heapPerFolder)
    lastFolder = folder
    // A value that is in use is there as text, and as what was parsed from that.
    assertFits(heap + 2 * length)
    await reader.skip(length)
  }
  return size
}

/** The values are views of `payload`: a buffer for each would take twice the heap. */
function splitEntries(payload: Uint8Array): Entry[] {
  const view = new DataView(payload.buffer)
  let offset = 0
  const readField = (): Uint8Array => {
    const start = offset + 4
    offset = start + view.getUint32(offset)
    return payload.subarray(start, offset)
  }
  const entries: Entry[] = []
  while (offset < payload.length) entries.push([decoder.decode(readField()), readField()])
  return entries
}

function tooLarge(limit: number): Error {
  return new InvalidArchiveError(`it holds more than the limit of ${limit} bytes`)
}
