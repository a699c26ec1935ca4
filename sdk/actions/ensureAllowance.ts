import { type Address, erc20Abi } from 'viem'
import { estimateContractGas, readContract } from 'viem/actions'
import { InsufficientTokenBalanceError } from '../errors/token.ts'
import type { Wallet } from './assertWalletChain.ts'
import { findFailure } from './decodeRevert.ts'
import { write } from './write.ts'

export type EnsureAllowanceParameters = { token: Address; spender: Address; amount: bigint }

/** Checks that the wallet holds `amount` of a token, and approves exactly that if it has to. */
export async function ensureAllowance(
  wallet: Wallet,
  { token, spender, amount }: EnsureAllowanceParameters,
): Promise<void> {
  if (amount === 0n) return
  const owner = wallet.account.address
  const contract = { address: token, abi: erc20Abi } as const
  const [balance, allowance] = await Promise.all([
    readContract(wallet, { ...contract, functionName: 'balanceOf', args: [owner] }),
    readContract(wallet, { ...contract, functionName: 'allowance', args: [owner, spender] }),
  ])
  if (balance < amount) throw new InsufficientTokenBalanceError({ token, owner, balance, amount })
  if (allowance >= amount) return

  const approval = (value: bigint) =>
    ({ ...contract, functionName: 'approve', args: [spender, value] }) as const
  // Some tokens, USDT among them, change an allowance only from or to zero.
  const mustReset =
    allowance > 0n &&
    (await estimateContractGas(wallet, { ...approval(amount), account: owner }).then(
      () => false,
      (error: unknown) => findFailure(error) ?? Promise.reject(error),
    ))
  for (const value of mustReset ? [0n, amount] : [amount]) await write(wallet, approval(value))
}
