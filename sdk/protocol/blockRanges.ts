import { max, min } from '../utils/bigints.ts'

export type BlockRange = { fromBlock: bigint; toBlock: bigint }

/** The widest log query that public nodes commonly allow. */
const largestSize = 10_000n

/** Covers the blocks from `last` back to `first` with ranges that grow. Most searches end early. */
export function* blockRanges(first: bigint, last: bigint, firstSize = 25n): Generator<BlockRange> {
  let size = firstSize
  for (let toBlock = last; toBlock >= first; ) {
    const fromBlock = max(first, toBlock - size + 1n)
    yield { fromBlock, toBlock }
    toBlock = fromBlock - 1n
    size = min(size * 4n, largestSize)
  }
}
