import { type ChainSettings, yarHubAbi, yarRequestAbi } from 'crossyard'
import { type Address, type Chain, parseEther } from 'viem'
import { chains, devnet, yar } from './devnet.ts'
import { findLack, type Need } from './funds.ts'

/** How many YAR one of a chain's coins buys. The playground's prices are whole dollars. */
function rateOf({ custom }: Chain): bigint {
  return BigInt((custom as { crossyard: ChainSettings }).crossyard.coinPrice)
}

const sum = (amounts: bigint[]): bigint => amounts.reduce((total, amount) => total + amount, 0n)

/** What was paid in for `account` and is not credited on the hub yet, in YAR coin. */
export async function readUncredited(account: Address): Promise<bigint> {
  const deposits = { eventName: 'Deposit', fromBlock: 0n, strict: true } as const
  const payments = chains.map(async (chain) => {
    const request = { ...chain.contracts.yarRequest, abi: yarRequestAbi }
    const logs = await devnet.client(chain.id).getContractEvents({ ...request, ...deposits })
    const own = logs.filter(({ args }) => args.depositor === account)
    return sum(own.map(({ args }) => args.amount)) * rateOf(chain)
  })
  const paid = sum(await Promise.all(payments))
  const hub = { ...yar.contracts.yarHub, abi: yarHubAbi }
  const credits = await devnet.client(yar.id).getContractEvents({ ...hub, ...deposits })
  const own = credits.filter(({ args }) => args.account === account)
  const rest = paid - sum(own.map(({ args }) => args.amount))
  return rest > 0n ? rest : 0n
}

/** A deposit's worth in a chain's coin, rounded down. */
export function inCoinOf(chain: Chain, yarCoin: bigint): bigint {
  return yarCoin / rateOf(chain)
}

const gasMoney = parseEther('0.01')

/** A payment worth `yarCoin`, on `preferred` or else the first chain where `owner` can make it. */
export async function planPayment(
  owner: Address,
  yarCoin: bigint,
  preferred: Chain,
): Promise<Need | undefined> {
  for (const chain of [preferred, ...chains]) {
    const payment = { chain, amount: inCoinOf(chain, yarCoin) + 1n }
    if (!(await findLack(owner, [payment, { chain, amount: gasMoney }]))) return payment
  }
  return undefined
}
