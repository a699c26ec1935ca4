import type { Address, Hex } from 'viem'
import { min } from '../../sdk/utils/bigints.ts'
import type { Archive } from './archive.ts'
import type { ExecutedBlock } from './blocks/block.ts'
import { bloomBitsOf, bloomHas } from './blocks/bloom.ts'
import type { Log } from './blocks/receipt.ts'
import type { Pacer } from './pacer.ts'

/** Each set holds alternatives, and an empty one matches anything. */
export type LogCriteria = { addresses: ReadonlySet<Address>; topics: readonly ReadonlySet<Hex>[] }

export type PlacedLog = { log: Log; block: ExecutedBlock; transactionIndex: number; index: number }

const pageSize = 1024n

function matches({ addresses, topics }: LogCriteria, log: Log): boolean {
  const allows = (options: ReadonlySet<Hex>, value: Hex | undefined): boolean =>
    value !== undefined && (options.size === 0 || options.has(value))
  return allows(addresses, log.address) && topics.every((set, at) => allows(set, log.topics[at]))
}

export function logsIn(block: ExecutedBlock, criteria: LogCriteria): PlacedLog[] {
  let index = 0
  return block.receipts
    .flatMap(({ logs }, transactionIndex) =>
      logs.map((log) => ({ log, block, transactionIndex, index: index++ })),
    )
    .filter(({ log }) => matches(criteria, log))
}

export function logsOfTransaction(block: ExecutedBlock, transactionIndex: number): PlacedLog[] {
  const earlier = block.receipts.slice(0, transactionIndex)
  const first = earlier.reduce((count, { logs }) => count + logs.length, 0)
  const logs = block.receipts[transactionIndex]?.logs ?? []
  return logs.map((log, offset) => ({ log, block, transactionIndex, index: first + offset }))
}

/** The logs, block by block. Reads only the blocks whose blooms may match. */
export async function* findLogs(
  archive: Archive,
  criteria: LogCriteria,
  from: bigint,
  to: bigint,
  pacer: Pacer,
): AsyncGenerator<PlacedLog[]> {
  const required = [criteria.addresses, ...criteria.topics]
    .filter((options) => options.size > 0)
    .map((options) => [...options].map(bloomBitsOf))
  const mayMatch = (bloom: Uint8Array): boolean =>
    required.every((options) => options.some((bits) => bloomHas(bloom, bits)))

  for (let start = from; start <= to; start += pageSize) {
    await pacer.pauseIfDue()
    const length = Number(min(pageSize, to - start + 1n))
    const page = await archive.index(Array.from({ length }, (_, offset) => start + BigInt(offset)))
    for (const entry of page) {
      if (!entry || entry.bloom.length === 0) continue
      await pacer.pauseIfDue()
      if (mayMatch(entry.bloom)) yield logsIn(await archive.block(entry.hash), criteria)
    }
  }
}
