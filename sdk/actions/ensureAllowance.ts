import { type Address, erc20Abi } from 'viem'
import { estimateContractGas, readContract, writeContract } from 'viem/actions'
import { InsufficientTokenBalanceError } from '../errors/token.ts'
import type { Wallet } from './assertWalletChain.ts'
import { confirm } from './confirm.ts'
import { findRevertData } from './decodeRevert.ts'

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
      (error: unknown) => findRevertData(error) !== undefined,
    ))
  for (const value of mustReset ? [0n, amount] : [amount])
    await confirm(wallet, await writeContract(wallet, approval(value)))
}
