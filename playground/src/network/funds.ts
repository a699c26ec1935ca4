import type { InsufficientTokenBalanceError } from 'crossyard'
import { type Address, type Chain, erc20Abi } from 'viem'
import type { Unit } from '../lib/amount.ts'
import { findCause, InputError } from '../lib/errors.ts'
import { amountText, shorten } from '../lib/format.ts'
import { devnet } from './devnet.ts'
import { type Asset, balanceOf } from './gateway.ts'

/** What an action takes from its sender. Without `token`, it is of the chain's coin. */
export type Need = {
  chain: Chain
  /** An ERC-20, or on the parachain one of the gateway's assets. */
  token?: Address | Asset | undefined
  amount: bigint
}

export function accountName(address: Address): string {
  const index = devnet.accounts.findIndex((account) => account.address === address)
  return index < 0 ? shorten(address) : `Account ${index}`
}

export async function unitOf(chain: Chain, token: Need['token']): Promise<Unit> {
  if (typeof token !== 'string') return token ?? chain.nativeCurrency
  const client = devnet.client(chain.id)
  const erc20 = { address: token, abi: erc20Abi }
  const [symbol, decimals] = await Promise.all([
    client.readContract({ ...erc20, functionName: 'symbol' }),
    client.readContract({ ...erc20, functionName: 'decimals' }),
  ])
  return { symbol, decimals }
}

export function heldBy(owner: Address, { chain, token }: Omit<Need, 'amount'>): Promise<bigint> {
  const client = devnet.client(chain.id)
  if (!token) return client.getBalance({ address: owner })
  if (typeof token !== 'string') return balanceOf(token, chain, owner)
  const args = [owner] as const
  return client.readContract({ address: token, abi: erc20Abi, functionName: 'balanceOf', args })
}

async function describeHeld(owner: Address, need: Omit<Need, 'amount'>): Promise<string> {
  const held = amountText(await heldBy(owner, need), await unitOf(need.chain, need.token))
  return `${accountName(owner)} holds ${held} on ${need.chain.name}`
}

/** A need that is not met, with what is held and what is needed in words. */
export type Lack = { need: Need; text: string }

/** The first need that `owner` cannot meet. Needs of one token count together. */
export async function findLack(owner: Address, needs: Need[]): Promise<Lack | undefined> {
  for (const need of needs) {
    const { chain, token } = need
    const total = needs
      .filter((other) => other.chain === chain && other.token === token)
      .reduce((sum, { amount }) => sum + amount, 0n)
    if ((await heldBy(owner, need)) >= total) continue
    const needed = amountText(total, await unitOf(chain, token))
    return { need, text: `${await describeHeld(owner, need)}, and this needs ${needed}.` }
  }
  return undefined
}

/** Refuses before a wallet is asked for anything. */
export async function assertFunds(owner: Address, needs: Need[]): Promise<void> {
  const lack = await findLack(owner, needs)
  if (lack) throw new InputError(lack.text)
}

/** Puts a lack of funds that nobody foresaw, as of gas, in the token's units. */
export async function explainLack(error: unknown, chain: Chain, owner: Address): Promise<unknown> {
  if (findCause(error, 'InsufficientFundsError'))
    return new InputError(
      `${await describeHeld(owner, { chain })}, which does not cover this and its gas. The Faucet under Wallet gives more.`,
    )
  const cause = findCause<InsufficientTokenBalanceError>(error, 'InsufficientTokenBalanceError')
  const lack =
    cause && (await findLack(owner, [{ chain, token: cause.token, amount: cause.amount }]))
  return lack ? new InputError(lack.text) : error
}
