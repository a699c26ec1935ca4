import type { Hash } from 'viem'
import { InvalidArgumentError } from '../errors/input.ts'

export type SearchLimits = {
  /** The most blocks of each EVM chain whose logs one call reads. `Infinity` lifts the bound. */
  maxBlocks?: number | bigint | undefined
  signal?: AbortSignal | undefined
}

/** A block to go on from, and the message in it that comes next if that is known. */
export type Position = { blockNumber: bigint; id?: Hash | undefined }

/** Where each chain's history goes on. Treat it as opaque. */
export type MessageCursor = Readonly<Record<string, Position>>

/** Where a chain's history goes on. A cursor may also hold a place for each protocol, as `CHAIN/INDEX`. */
export function positionOf(
  cursor: MessageCursor | undefined,
  chainId: number,
): Position | undefined {
  const [newest, other] = Object.entries(cursor ?? {})
    .flatMap(([key, position]) => (Number.parseInt(key, 10) === chainId ? position : []))
    .sort((a, b) => Number(b.blockNumber - a.blockNumber))
  // Either may come first in their block, so it is listed whole.
  return newest && newest.blockNumber === other?.blockNumber
    ? { blockNumber: other.blockNumber }
    : newest
}

/** Checks the limits and the cursor, and runs `search` until it ends or the signal fires. */
export async function withinLimits<result>(
  { maxBlocks = 1, signal, cursor }: SearchLimits & { cursor?: MessageCursor | undefined },
  search: () => Promise<result>,
): Promise<result> {
  const isWhole = typeof maxBlocks === 'bigint' || Math.floor(maxBlocks) === maxBlocks
  if (!isWhole || maxBlocks < 1)
    throw new InvalidArgumentError('maxBlocks', 'expected a whole number of at least 1')
  for (const [chainId, position] of Object.entries(cursor ?? {}))
    if (!Number.parseInt(chainId, 10) || typeof position?.blockNumber !== 'bigint')
      throw new InvalidArgumentError('cursor', 'expected the one that the call before gave')

  signal?.throwIfAborted()
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason)
    signal?.addEventListener('abort', abort)
    search()
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', abort))
  })
}
