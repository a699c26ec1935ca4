import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import type { Earnings } from '../relayer.ts'
import type { Claims } from './claims.ts'
import { type Holding, inFlight, type Withdrawals } from './withdrawals.ts'

/**
 * One entry for each chain whose messages have paid the relayer. A credit moves a fee from a claim to a
 * balance, so the claims are read again until no credit has come in between.
 */
export async function sumEarnings(
  newView: () => NetworkView,
  claims: Claims,
  withdrawals: Withdrawals,
): Promise<Earnings[]> {
  const credited = (holdings: Holding[]): bigint =>
    holdings.reduce((sum, { balance, withdrawn }) => sum + balance + withdrawn, 0n)
  for (;;) {
    const [open, view] = [claims.list(), newView()]
    const holdings = await withdrawals.holdings(view)
    const unclaimed = await Promise.all(
      open.map(
        async (claim) =>
          [claim.message.sourceChainId, await claims.unclaimed(view, claim)] as const,
      ),
    )
    if (open.length === 0 || credited(await withdrawals.holdings(newView())) === credited(holdings))
      return tally(view, holdings, unclaimed)
  }
}

async function tally(
  view: NetworkView,
  holdings: readonly Holding[],
  unclaimed: readonly (readonly [chainId: number, amount: bigint])[],
): Promise<Earnings[]> {
  const byChain = new Map<number, Earnings>()
  const entryOf = (chainId: number): Earnings => {
    const none = { chainId, unclaimed: 0n, accumulated: 0n, withdrawing: 0n, withdrawn: 0n }
    const entry = byChain.get(chainId) ?? none
    byChain.set(chainId, entry)
    return entry
  }
  for (const holding of holdings) {
    const withdrawing = await inFlight(view, holding)
    const entry = entryOf(holding.client.chain.id)
    entry.accumulated += holding.balance
    entry.withdrawing += withdrawing
    entry.withdrawn += holding.withdrawn - withdrawing
  }
  for (const [chainId, amount] of unclaimed) entryOf(chainId).unclaimed += amount
  return [...byChain.values()].sort((a, b) => a.chainId - b.chainId)
}
