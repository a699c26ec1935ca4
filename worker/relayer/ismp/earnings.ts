import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import type { Earnings } from '../relayer.ts'
import type { Claims } from './claims.ts'
import { inFlight, type Withdrawals } from './withdrawals.ts'

/** One entry for each chain whose messages have paid the relayer. */
export async function sumEarnings(
  view: NetworkView,
  claims: Claims,
  withdrawals: Withdrawals,
): Promise<Earnings[]> {
  const byChain = new Map<number, Earnings>()
  const entryOf = (chainId: number): Earnings => {
    const none = { chainId, unclaimed: 0n, accumulated: 0n, withdrawing: 0n, withdrawn: 0n }
    const entry = byChain.get(chainId) ?? none
    byChain.set(chainId, entry)
    return entry
  }
  for (const holding of await withdrawals.holdings(view)) {
    const withdrawing = await inFlight(view, holding)
    const entry = entryOf(holding.client.chain.id)
    entry.accumulated += holding.balance
    entry.withdrawing += withdrawing
    entry.withdrawn += holding.withdrawn - withdrawing
  }
  for (const { message, amount } of claims.list())
    entryOf(message.sourceChainId).unclaimed += amount
  return [...byChain.values()].sort((a, b) => a.chainId - b.chainId)
}
