import type { DevnetChain } from 'crossyard/devnet'
import { type Address, type Chain, erc20Abi, type Hash } from 'viem'
import { writeContract } from 'viem/actions'
import { para } from './devnet.ts'
import type { Need } from './funds.ts'
import type { Wallet } from './hooks.ts'

/** An amount of what ISMP's fees are paid in on a chain. */
export function feeNeed(chain: Chain, amount: bigint): Need {
  const token = chain === para ? undefined : (chain as DevnetChain).contracts.feeToken.address
  return { chain, token, amount }
}

/** Approves or transfers the ISMP fee token. */
export function writeFeeToken(
  wallet: Wallet,
  functionName: 'approve' | 'transfer',
  args: [to: Address, amount: bigint],
): Promise<Hash> {
  const { address } = (wallet.chain as DevnetChain).contracts.feeToken
  return writeContract(wallet, { address, abi: erc20Abi, functionName, args })
}
