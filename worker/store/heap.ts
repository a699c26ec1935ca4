// A full heap ends the process, and no code can catch that. So what a file would take is worked out
// before it is read.
import { InvalidArchiveError } from './errors.ts'

/** A browser does not tell a worker. This is desktop Chrome's. */
const assumedHeapBytes = 2 ** 32

/** Returns a check that refuses a file which needs more than `share` of the heap. */
export function heapGuard(share: number): (bytes: number) => void {
  const v8 = globalThis.process?.getBuiltinModule?.('node:v8')
  const limit = v8?.getHeapStatistics().heap_size_limit ?? assumedHeapBytes
  return (bytes) => {
    if (bytes <= limit * share) return
    throw new InvalidArchiveError(
      `it holds too much for a heap of ${Math.round(limit / 2 ** 20)} MiB, which Node's --max-old-space-size raises`,
    )
  }
}
