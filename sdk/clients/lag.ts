import type { Client } from 'viem'
import { findChainSettings } from './chain.ts'
import { findWatcher } from './watchNetwork.ts'

/** A balancer may send any request to a backend that is behind, so ask often. */
const attempts = 20
/** Even if slow answers use up the time. */
const leastAttempts = 4

/** For how many milliseconds a node's answers may be stale. A devnet's never are. */
export function maxLagOf(client: Client): number {
  if (findWatcher(client)) return 0
  return findChainSettings(client.chain)?.maxLag ?? Math.max(5000, 3 * client.pollingInterval)
}

/** Reads again while `isSure` doubts the answer, for as long as the nodes may lag. Gives the last one. */
export async function insist<result>(
  clients: readonly Client[],
  read: () => Promise<result>,
  isSure: (result: result) => unknown = Boolean,
): Promise<result> {
  // The ISMP hub is one node.
  const maxLag = Math.max(0, ...clients.filter(({ chain }) => chain).map(maxLagOf))
  const end = Date.now() + maxLag
  for (let count = 1; ; count++) {
    const isLast = maxLag === 0 || (count >= leastAttempts && Date.now() >= end)
    const result = await read()
    if (isLast || isSure(result)) return result
    await new Promise((resolve) =>
      setTimeout(resolve, Math.min(10 * 2 ** count, maxLag / attempts)),
    )
  }
}

/** The same for errors: tries again while `mayPass` says that the cause may go away. */
export async function retry<result>(
  clients: readonly Client[],
  run: () => Promise<result>,
  mayPass: (error: unknown) => boolean,
): Promise<result> {
  let last: Promise<result> | undefined
  await insist(clients, () => {
    last = run()
    return last.then(
      () => true,
      (error: unknown) => !mayPass(error),
    )
  })
  return last as Promise<result>
}
