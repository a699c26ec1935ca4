import type { Client } from 'viem'
import { getBlockNumber } from 'viem/actions'
import { min } from '../utils/bigints.ts'

type Range = { fromBlock: bigint; toBlock?: bigint | undefined }

/** The most blocks that a client's node took after it refused more, and how often it has since. */
const limits = /*#__PURE__*/ new WeakMap<Client, { span: bigint; successes: number }>()

/** A refusal may have been for the number of logs, so a limit does not last. */
const successesBeforeWidening = 16
/** In milliseconds. The waits for a rate limit double up to this, and last 32 s in all. */
const longestPause = 16_000

/** How nodes word a rate limit. */
export const rateWords =
  /rate.?limit|too many (concurrent|connections|requests)|request (rate|count)|per second|capacity/i
const rangeWords =
  /range|too (large|big|wide|many)|more than \d|response size|limited to|max(imum)? (results|logs|blocks)/i
/** A backend that is behind speaks of ranges too. */
const lagWords = /beyond|out of range|invalid block range|head block/i

function causeOf(error: unknown): 'rate' | 'range' | undefined {
  const { status, code, isPassing, message, details = message } = Object(error)
  // Our own words name the chain, which may be called anything.
  if (isPassing) return undefined
  if (status === 429 || code === 429 || rateWords.test(details)) return 'rate'
  return status === 413 || (rangeWords.test(details) && !lagWords.test(details))
    ? 'range'
    : undefined
}

/** Runs a log query over `range`, in as many parts as the node needs. It waits out a rate limit. */
export async function readLogs<log>(
  client: Client,
  range: Range,
  read: (range: Range) => Promise<log[]>,
): Promise<log[]> {
  async function patiently(part: Range, pause = 250): Promise<log[]> {
    try {
      return await read(part)
    } catch (error) {
      if (causeOf(error) !== 'rate' || pause > longestPause) throw error
      await new Promise((resolve) => setTimeout(resolve, pause))
      return patiently(part, pause * 2)
    }
  }

  let isLimitStated = true
  /** `undefined` if `part` is too wide. */
  async function attempt(part: Range, isRepeat = false): Promise<log[] | undefined> {
    try {
      return await patiently(part)
    } catch (error) {
      const cause = causeOf(error)
      if (cause === 'rate' || (part.fromBlock === part.toBlock && (cause || isRepeat))) throw error
      if (cause) return undefined
      // Some nodes just time out. Then the width is to blame if one block passes and this fails again.
      if (isRepeat) isLimitStated = false
      else await patiently({ fromBlock: part.fromBlock, toBlock: part.fromBlock })
      return isRepeat ? undefined : attempt(part, true)
    }
  }

  const known = limits.get(client)
  const whole = known ? undefined : await attempt(range)
  if (whole) return whole

  const last = range.toBlock ?? (await getBlockNumber(client, { cacheTime: 0 }))
  let { span, successes } = known ?? { span: (last - range.fromBlock) / 2n + 1n, successes: 0 }
  const pages: log[][] = []
  for (let fromBlock = range.fromBlock; fromBlock <= last; ) {
    const width = min(last - fromBlock + 1n, span)
    const page = await attempt({ fromBlock, toBlock: fromBlock + width - 1n })
    if (!page) {
      span = width / 2n
      successes = 0
      continue
    }
    pages.push(page)
    fromBlock += width
    if (width === span && ++successes % successesBeforeWidening === 0) span *= 2n
    if (isLimitStated) limits.set(client, { span, successes })
  }
  return pages.flat()
}
