import { max, min } from '../utils/bigints.ts'

/** Most searches end near the head, so the first range is short. */
const firstSize = 25n
/** The widest log query that public nodes commonly allow. */
const largestSize = 10_000n

/** Covers the blocks from `last` back to `first` with ranges that grow. */
export function* blockRanges(
  first: bigint,
  last: bigint,
): Generator<{ fromBlock: bigint; toBlock: bigint }> {
  let size = firstSize
  for (let toBlock = last; toBlock >= first; ) {
    const fromBlock = max(first, toBlock - size + 1n)
    yield { fromBlock, toBlock }
    toBlock = fromBlock - 1n
    size = min(size * 4n, largestSize)
  }
}
