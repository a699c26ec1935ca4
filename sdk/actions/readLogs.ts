import type { Client } from 'viem'
import { getBlockNumber } from 'viem/actions'
import { min } from '../utils/bigints.ts'

type Range = { fromBlock: bigint; toBlock?: bigint | undefined }

/** The most blocks that a client's node took after it refused more, and how often it has since. */
const limits = /*#__PURE__*/ new WeakMap<Client, { span: bigint; successes: number }>()

/** A refusal may have been for the number of logs, or by chance, so a limit does not last. */
const successesBeforeWidening = 16

/**
 * Runs a log query over `range`, in as many parts as the node needs. Nodes have no common way to say
 * that a range is too wide, so any failure of a node that is otherwise up is taken for that.
 */
export async function readLogs<log>(
  client: Client,
  range: Range,
  read: (range: Range) => Promise<log[]>,
): Promise<log[]> {
  const known = limits.get(client)
  const whole = known ? undefined : await read(range).catch(() => undefined)
  if (whole) return whole

  const readHead = (): Promise<bigint> => getBlockNumber(client, { cacheTime: 0 })
  const last = range.toBlock ?? (await readHead())
  let { span, successes } = known ?? { span: (last - range.fromBlock) / 2n + 1n, successes: 0 }
  const pages: log[][] = []
  for (let fromBlock = range.fromBlock; fromBlock <= last; ) {
    const width = min(last - fromBlock + 1n, span)
    try {
      pages.push(await read({ fromBlock, toBlock: fromBlock + width - 1n }))
    } catch (error) {
      if (width === 1n) throw error
      await readHead()
      span = width / 2n
      successes = 0
      continue
    }
    fromBlock += width
    if (width === span && ++successes % successesBeforeWidening === 0) span *= 2n
    limits.set(client, { span, successes })
  }
  return pages.flat()
}
