// A full heap ends the process, and no code can catch that. So what a file would take is worked out
// before it is read.
import { InvalidArchiveError } from './errors.ts'

/** A browser does not tell a worker. This is desktop Chrome's. */
const assumedHeapBytes = 2 ** 32

/** The part of the heap that a file may take. */
const share = 0.75

/** In a list, a batch and a store, as measured under Node 20. The value's bytes lie outside the heap. */
export function heapOfEntry(key: string): number {
  return 340 + key.length
}

/** At most how much heap it takes to read `bytes` as a record: two bytes of JSON can make an object. */
export function heapOfRecord(bytes: Uint8Array): number {
  let values = 0
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]
    if (byte === 0x2c || byte === 0x5b || byte === 0x7b) values++ // , [ {
  }
  return 2 * bytes.length + 128 * values
}

/** Returns a check that refuses a file which needs so many bytes of heap. */
export function heapGuard(): (bytes: number) => void {
  const v8 = globalThis.process?.getBuiltinModule?.('node:v8')
  const limit = v8?.getHeapStatistics().heap_size_limit ?? assumedHeapBytes
  return (bytes) => {
    if (bytes <= limit * share) return
    throw new InvalidArchiveError(
      `it holds too much for a heap of ${Math.round(limit / 2 ** 20)} MiB, which Node's --max-old-space-size raises`,
    )
  }
}
