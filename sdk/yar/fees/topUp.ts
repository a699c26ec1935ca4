import { BaseError, type Chain } from 'viem'
import { getBlockNumber } from 'viem/actions'
import { isPassingFault } from '../../actions/isPassingFault.ts'
import { type Clients, chainClients, getChainClient } from '../../clients/clients.ts'
import { retry } from '../../clients/lag.ts'
import { coinOf, convert, feeCurrencyOf } from '../../protocol/currency.ts'
import { excess, max } from '../../utils/bigints.ts'
import { toUint } from '../arguments.ts'
import { getHubClient } from '../contracts.ts'
import { YarTopUpLimitError } from '../errors.ts'
import { readBacklog } from './backlog.ts'
import type { Claim } from './claims.ts'
import { readAllowance, readDeposit } from './funds.ts'

/** Amounts are in the source chain's coin, or in its fee token if it has one. */
export type TopUpParameters = {
  /** Refuse to send if the payer's deposit lacks more than this. No limit by default. */
  maxTopUp?: bigint | undefined
  /** Deposit exactly this, instead of what the quote lacks. With `0n` the YarTX may wait for pay. */
  deposit?: bigint | undefined
}

/** A send about to be made, and the sends that will draw on its payer's account before it. */
export type Funding = { clients: Clients; claim: Claim; earlier: Claim[] }

export function assertTopUpParameters({ maxTopUp = 0n, deposit = 0n }: TopUpParameters): void {
  toUint('maxTopUp', maxTopUp)
  toUint('deposit', deposit)
}

/** What to deposit on `source` with the send. */
export async function planTopUp(
  source: Chain,
  funding: Funding,
  { maxTopUp, deposit }: TopUpParameters,
): Promise<bigint> {
  if (deposit !== undefined) return deposit
  const hub = getHubClient(funding.clients)
  const account = await retry([hub], () => readAccount(funding), isPassingFault)
  const topUp = convert(findLack(funding, account), coinOf(hub.chain), feeCurrencyOf(source), 'up')
  if (maxTopUp !== undefined && topUp > maxTopUp)
    throw account.failure ?? new YarTopUpLimitError(topUp, maxTopUp)
  return topUp
}

/** The allowance to set for the send's app, unless the present one is enough. */
export async function planAllowance({
  clients,
  claim,
  earlier,
}: Funding): Promise<bigint | undefined> {
  const { payer, initialChainId, sender } = claim.yarTx
  const claims = [claim, ...earlier]
  for await (const entry of readBacklog(clients, getChainClient(clients, initialChainId), payer))
    if (entry.type === 'send') claims.push(entry)
  const needed = sumOf(
    claims.filter(
      ({ yarTx }) => yarTx.initialChainId === initialChainId && yarTx.sender === sender,
    ),
  )
  const allowance = await readAllowance(getHubClient(clients), payer, initialChainId, sender)
  return allowance < needed ? needed : undefined
}

/** A payer's deposit with what is on its way there, and the mined sends that will draw on it. */
type Account = {
  funds: bigint
  claims: (Claim & { minimum: bigint })[]
  /** Why the account is taken to be empty. It may not be. */
  failure?: Error
}

/** Errs low, since too large a top-up stays in the deposit and too small a one stops the YarTX. */
async function readAccount({ clients, claim }: Funding): Promise<Account> {
  const hub = getHubClient(clients)
  const { payer } = claim.yarTx
  // The relayer works on meanwhile, so every read of the hub is of one block.
  const hubBlock = await getBlockNumber(hub, { cacheTime: 0 })
  const account: Account = { funds: await readDeposit(hub, payer, hubBlock), claims: [] }
  try {
    for (const source of chainClients(clients)) {
      const recent: Account = { funds: 0n, claims: [] }
      for await (const entry of readBacklog(clients, source, payer, hubBlock)) {
        if (entry.type === 'send') {
          // One that brought about what it lacked has left nothing, so a burst need not price the rest.
          const { amount, topUp } = entry
          if (topUp > 0n && topUp < 2n * amount && account.funds < amount) return recent
          recent.claims.push(entry)
        } else if (entry.amount !== undefined) recent.funds += entry.amount
        else if (recent.claims.length > 0) return { funds: 0n, claims: [] }
      }
      account.funds += recent.funds
      account.claims.push(...recent.claims)
    }
  } catch (error) {
    // A third chain that is down must not stop this send.
    if (error instanceof BaseError) return { funds: 0n, claims: [], failure: error }
    throw error
  }
  return account
}

/** The relayer serves older sends first, but passes over one that the deposit cannot cover. */
function findLack({ claim, earlier }: Funding, { funds, claims }: Account): bigint {
  let needed = claim.amount + sumOf(earlier)
  for (const { amount, minimum } of claims.toSorted((a, b) => Number(a.minimum - b.minimum)))
    if (minimum <= max(funds, needed)) needed += amount
  const lack = excess(needed, funds)
  // Sends that are not mined yet bring what they lack themselves.
  return earlier.length > 0 && lack > claim.amount ? claim.amount : lack
}

function sumOf(claims: readonly Claim[]): bigint {
  return claims.reduce((sum, { amount }) => sum + amount, 0n)
}
