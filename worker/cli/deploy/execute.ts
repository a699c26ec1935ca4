import { setTimeout as sleep } from 'node:timers/promises'
import { formatEther, type Hash, keccak256, type LocalAccount, type PublicClient, size } from 'viem'
import { describeError } from '../describeError.ts'
import type { OutsideChain } from '../outside/outsideChain.ts'
import type { Step } from './plan.ts'

export type Site = {
  chain: OutsideChain
  client: PublicClient
  /** Sends the plan, and nothing else. */
  admin: LocalAccount
  /** The user's account, which pays the admin's way. */
  payer: LocalAccount
  signal: AbortSignal
}

type Fees = { maxFeePerGas: bigint; maxPriorityFeePerGas: bigint }

/** Seconds. */
const longestWait = 600
/** EIP-7825. */
const maxTransactionGas = 2n ** 24n

/** Sends what is left of a plan. The admin's nonce says how far it got, so there is no journal to lose. */
export async function executeSteps(site: Site, steps: readonly Step[]): Promise<number> {
  const first = await site.client.getTransactionCount(site.admin)
  for (const [nonce, step] of steps.entries()) {
    if (nonce < first) continue
    try {
      const [gas, fees] = await Promise.all([
        estimateGas(site, step),
        site.client.estimateFeesPerGas(),
      ])
      await topUp(site, steps.slice(nonce), gas, fees)
      await send(site, site.admin, { ...step, nonce, gas, ...fees })
    } catch (cause) {
      throw new Error(`${site.chain.key}: Cannot ${step.label}. ${describeError(cause)}`, { cause })
    }
    console.log(`${site.chain.key}: ${nonce + 1}/${steps.length} ${step.label}`)
  }
  return Math.max(steps.length - first, 0)
}

/** Without the value, which the admin may not hold yet. It goes to plain accounts only. */
async function estimateGas({ client, admin }: Site, { to, data }: Step): Promise<bigint> {
  const gas = await client.estimateGas({ account: admin.address, to, data, prepare: false })
  return gas < maxTransactionGas / 2n ? (gas * 5n) / 4n : gas
}

/** The coin that `steps` take, roughly: a byte of code costs some 220 gas to send and store. */
function roughCost(steps: readonly Step[], { maxFeePerGas }: Fees): bigint {
  const costOf = ({ data = '0x', value = 0n }: Step): bigint =>
    (BigInt(size(data)) * 220n + 100_000n) * maxFeePerGas + value
  return steps.reduce((sum, step) => sum + costOf(step), 0n)
}

/** If the admin cannot pay for the first of `steps`, gives it enough for them all. */
async function topUp(site: Site, steps: readonly Step[], gas: bigint, fees: Fees): Promise<void> {
  const { client, admin, payer, chain } = site
  const needed = gas * fees.maxFeePerGas + (steps[0]?.value ?? 0n)
  const balance = await client.getBalance(admin)
  if (balance >= needed) return

  const transfer = { label: 'fund the admin', to: admin.address }
  const value = needed + roughCost(steps.slice(1), fees) - balance
  const transferGas = await estimateGas(site, transfer)
  const lack = value + transferGas * fees.maxFeePerGas - (await client.getBalance(payer))
  if (lack > 0n) throw new Error(`${payer.address} lacks ${formatEther(lack)} ${chain.coinSymbol}.`)
  const nonce = await client.getTransactionCount({ ...payer, blockTag: 'pending' })
  await send(site, payer, { ...transfer, value, nonce, gas: transferGas, ...fees })
}

/** Resolves once a transaction with that nonce is mined: this one, or that of a run that was cut short. */
async function send(
  site: Site,
  account: LocalAccount,
  { label: _, ...transaction }: Step & Fees & { nonce: number; gas: bigint },
): Promise<void> {
  const { client, chain } = site
  const { nonce } = transaction
  const serializedTransaction = await account.signTransaction({
    ...transaction,
    chainId: chain.id,
    type: 'eip1559',
  })
  await client.sendRawTransaction({ serializedTransaction }).catch(async (error: unknown) => {
    if ((await client.getTransactionCount({ ...account, blockTag: 'pending' })) <= nonce)
      throw error
  })
  await awaitNonce(site, account, nonce)
  await assertNotReverted(client, keccak256(serializedTransaction))
}

async function awaitNonce(
  { client, signal }: Site,
  account: LocalAccount,
  nonce: number,
): Promise<void> {
  const deadline = Date.now() + longestWait * 1000
  for (let delay = 10; (await client.getTransactionCount(account)) <= nonce; delay *= 2) {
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
