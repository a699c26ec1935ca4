import { setTimeout as sleep } from 'node:timers/promises'
import { formatEther, type Hash, keccak256, type LocalAccount, type PublicClient, size } from 'viem'
import { estimateRollupCost } from '../../../sdk/protocol/rollupCost.ts'
import { min } from '../../../sdk/utils/bigints.ts'
import { capOf, type FeeMarket, type Fees } from '../../relayer/feeMarket.ts'
import { describeError } from '../describeError.ts'
import { retryDelays } from '../outside/faults.ts'
import type { OutsideChain } from '../outside/outsideChain.ts'
import type { Step } from './plan.ts'

export type Site = {
  chain: OutsideChain
  client: PublicClient
  market: FeeMarket
  /** Sends the plan, and nothing else. */
  admin: LocalAccount
  /** The user's account, which pays the admin's way. */
  payer: LocalAccount
  signal: AbortSignal
}

/** A step with all but its nonce. `cost` is the most that it takes from its sender, beside its value. */
type Priced = { step: Step; gas: bigint; fees: Fees; cost: bigint }

/** Seconds. */
const longestWait = 600

/**
 * Sends what is left of a plan, and yields after each step. The admin's nonce says how far it got, so
 * there is no journal to lose.
 */
export async function* executeSteps(site: Site, steps: readonly Step[]): AsyncGenerator<void> {
  const first = await site.client.getTransactionCount(site.admin)
  for (const [nonce, step] of steps.entries()) {
    if (nonce < first) continue
    try {
      const priced = await price(site, step)
      await topUp(site, priced, steps.slice(nonce + 1))
      await send(site, site.admin, priced, nonce)
    } catch (cause) {
      throw new Error(`${site.chain.key}: Cannot ${step.label}. ${describeError(cause)}`, { cause })
    }
    console.log(`${site.chain.key}: ${nonce + 1}/${steps.length} ${step.label}`)
    yield
  }
}

async function price({ client, market, admin }: Site, step: Step): Promise<Priced> {
  const { to, data } = step
  // A backend that lacks the last step's contract would take a call to it for a plain transfer.
  const blockNumber = await client.getBlockNumber()
  const [estimate, { fees, gasCeiling }] = await Promise.all([
    // Without the value, which the admin may not hold yet. It goes to plain accounts only.
    client.estimateGas({ account: admin.address, to, data, blockNumber, prepare: false }),
    market.terms(),
  ])
  const gas = min((estimate * 5n) / 4n, gasCeiling)
  const { fee } = await estimateRollupCost(client, { to, data, gas })
  return { step, gas, fees, cost: gas * capOf(fees) + 2n * fee }
}

/** The coin that `steps` take, roughly: a byte of code costs some 220 gas to send and store. */
function roughCost(steps: readonly Step[], fees: Fees): bigint {
  const costOf = ({ data = '0x', value = 0n }: Step): bigint =>
    (BigInt(size(data)) * 220n + 100_000n) * capOf(fees) + value
  return steps.reduce((sum, step) => sum + costOf(step), 0n)
}

/** If the admin cannot pay for `next`, gives it enough for the `later` steps too. */
async function topUp(site: Site, next: Priced, later: readonly Step[]): Promise<void> {
  const { client, admin, payer, chain } = site
  const needed = next.cost + (next.step.value ?? 0n)
  const balance = await client.getBalance(admin)
  if (balance >= needed) return

  const value = needed + roughCost(later, next.fees) - balance
  const transfer = await price(site, { label: 'fund the admin', to: admin.address, value })
  const lack = value + transfer.cost - (await client.getBalance(payer))
  if (lack > 0n) throw new Error(`${payer.address} lacks ${formatEther(lack)} ${chain.coinSymbol}.`)
  await send(site, payer, transfer, await countSent(client, payer))
}

/** A backend that is behind counts fewer pending than we know to be mined. */
async function countSent(client: PublicClient, { address }: LocalAccount): Promise<number> {
  return Math.max(
    await client.getTransactionCount({ address, blockTag: 'pending' }),
    await client.getTransactionCount({ address }),
  )
}

/** Resolves once a transaction with that nonce is mined: this one, or that of a run that was cut short. */
async function send(
  site: Site,
  account: LocalAccount,
  { step, gas, fees }: Priced,
  nonce: number,
): Promise<void> {
  const { client, market, chain } = site
  const { to, data, value } = step
  const transaction = { to, data, value, gas, nonce, chainId: chain.id, ...fees }
  const serializedTransaction = await account.signTransaction(transaction)
  for (let tries = 0; ; tries++)
    try {
      await client.sendRawTransaction({ serializedTransaction })
      break
    } catch (error) {
      if (market.learnsFrom(error, fees)) return send(site, account, await price(site, step), nonce)
      if ((await countSent(client, account)) > nonce) break
      // A backend that is behind has not seen the account's coin or its last transaction.
      const delay = retryDelays.lag[tries]
      if (delay === undefined) throw error
      await sleep(delay)
    }
  await awaitNonce(site, account, nonce)
  await assertNotReverted(client, keccak256(serializedTransaction))
}

async function awaitNonce(
  { client, signal }: Site,
  account: LocalAccount,
  nonce: number,
): Promise<void> {
  const deadline = Date.now() + longestWait * 1000
  for (let delay = 10; ; delay *= 2) {
    const blockNumber = await client.getBlockNumber()
    if ((await client.getTransactionCount({ ...account, blockNumber })) > nonce) return
    if (Date.now() > deadline) throw new Error(`It was not mined within ${longestWait} s.`)
    await sleep(Math.min(delay, 2000), undefined, { signal })
  }
}

async function assertNotReverted(client: PublicClient, hash: Hash): Promise<void> {
  const receipt = await client.request({ method: 'eth_getTransactionReceipt', params: [hash] })
  if (receipt?.status === '0x0')
    throw new Error(
      `The transaction ${hash} reverted, which spoils this deployment. Use a new --out folder.`,
    )
}
