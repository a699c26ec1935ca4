import { BaseError, type Chain } from 'viem'
import {
  type ChainClient,
  type Clients,
  chainClients,
  getChainClient,
} from '../../clients/clients.ts'
import { coinOf, convert, feeCurrencyOf } from '../../protocol/currency.ts'
import { excess, min } from '../../utils/bigints.ts'
import { toUint } from '../arguments.ts'
import { getHubClient } from '../contracts.ts'
import { YarTopUpLimitError } from '../errors.ts'
import { type Claim, minedClaims } from './claims.ts'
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
  const yarCoin = coinOf(getHubClient(funding.clients).chain)
  const lacking = excess(funding.claim.amount, await readFreeDeposit(funding))
  const topUp = convert(lacking, yarCoin, feeCurrencyOf(source), 'up')
  if (maxTopUp !== undefined && topUp > maxTopUp) throw new YarTopUpLimitError(topUp, maxTopUp)
  return topUp
}

/** The allowance to set for the send's app, unless the present one is enough. */
export async function planAllowance(funding: Funding): Promise<bigint | undefined> {
  const { payer, initialChainId, sender } = funding.claim.yarTx
  let needed = funding.claim.amount
  const source = getChainClient(funding.clients, initialChainId)
  for await (const { yarTx, amount } of earlierClaims(funding, [source]))
    if (yarTx.initialChainId === initialChainId && yarTx.sender === sender) needed += amount
  const hub = getHubClient(funding.clients)
  return (await readAllowance(hub, payer, initialChainId, sender)) < needed ? needed : undefined
}

/** Errs low, since too large a top-up stays in the deposit and too small a one stops the YarTX. */
async function readFreeDeposit(funding: Funding): Promise<bigint> {
  const hub = getHubClient(funding.clients)
  const { payer } = funding.claim.yarTx
  const before = await readDeposit(hub, payer)
  if (before === 0n) return 0n
  let claimed = 0n
  try {
    for await (const { amount } of earlierClaims(funding, chainClients(funding.clients))) {
      claimed += amount
      if (claimed >= before) return 0n
    }
  } catch (error) {
    // A third chain that is down must not stop this send.
    if (error instanceof BaseError) return 0n
    throw error
  }
  // A send that was locked meanwhile was not counted above, and has left the deposit.
  return excess(min(before, await readDeposit(hub, payer)), claimed)
}

async function* earlierClaims(
  { clients, claim, earlier }: Funding,
  sources: ChainClient[],
): AsyncGenerator<Claim> {
  yield* earlier
  yield* minedClaims(clients, sources, claim.yarTx.payer)
}
