import type { Address, Client, Hash } from 'viem'
import { assertWalletChain } from '../../actions/assertWalletChain.ts'
import { inTurn } from '../../actions/inTurn.ts'
import { toAddress, toUint } from '../arguments.ts'
import { type ChainParameter, grantAllowance } from '../wallet.ts'

export type SetYarAllowanceParameters = ChainParameter & {
  /** An app on the wallet's chain. */
  spender: Address
  /** In YAR coin. Zero revokes. */
  amount: bigint
}

/** Lets an app use the wallet's deposit, and resolves once mined. The relayer copies it to the hub. */
export async function setYarAllowance(
  client: Client,
  parameters: SetYarAllowanceParameters,
): Promise<Hash> {
  const spender = toAddress('spender', parameters.spender)
  const amount = toUint('amount', parameters.amount)
  const wallet = await assertWalletChain(client, parameters.chain)
  return inTurn(wallet, () => grantAllowance(wallet, spender, amount))
}
