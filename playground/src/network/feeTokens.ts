import type { DevnetChain } from 'crossyard/devnet'
import { type Address, erc20Abi, type Hash } from 'viem'
import { writeContract } from 'viem/actions'
import type { Wallet } from './hooks.ts'

/** Approves or transfers the ISMP fee token. */
export function writeFeeToken(
  wallet: Wallet,
  functionName: 'approve' | 'transfer',
  args: [to: Address, amount: bigint],
): Promise<Hash> {
  const { address } = (wallet.chain as DevnetChain).contracts.feeToken
  return writeContract(wallet, { address, abi: erc20Abi, functionName, args })
}
