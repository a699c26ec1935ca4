import type { Address, Client } from 'viem'
import { readContract } from 'viem/actions'
import { hubContract } from '../contracts.ts'
import type { YarMessage } from '../message.ts'

/** What the hub can lock for a YarTX. `allowance` is absent where none is needed. */
export type Funds = { deposit: bigint; allowance?: bigint | undefined }

export function readDeposit(hub: Client, account: Address, blockNumber?: bigint): Promise<bigint> {
  const contract = { ...hubContract(hub), blockNumber }
  return readContract(hub, { ...contract, functionName: 'deposits', args: [account] })
}

export function readAllowance(
  hub: Client,
  ...args: [account: Address, chainId: bigint, spender: Address]
): Promise<bigint> {
  return readContract(hub, { ...hubContract(hub), functionName: 'allowance', args })
}

export async function readFunds(
  hub: Client,
  { yarTx, needsAllowance }: Pick<YarMessage, 'yarTx' | 'needsAllowance'>,
): Promise<Funds> {
  const [deposit, allowance] = await Promise.all([
    readDeposit(hub, yarTx.payer),
    needsAllowance
      ? readAllowance(hub, yarTx.payer, yarTx.initialChainId, yarTx.sender)
      : undefined,
  ])
  return { deposit, allowance }
}
