import type { Address, Client, Hash } from 'viem'
import { assertWalletChain } from '../../actions/assertWalletChain.ts'
import { inTurn } from '../../actions/inTurn.ts'
import { toAccountAddress, toUint } from '../arguments.ts'
import { type ChainParameter, makeDeposit } from '../wallet.ts'

export type DepositYarParameters = ChainParameter & {
  /** In the wallet's chain's coin, or in its fee token if it has one. */
  amount: bigint
  /** Whose hub account gets it. Defaults to the wallet's. */
  to?: Address | undefined
}

/** Pays into a hub account, and resolves once mined. The relayer credits it when that block is final. */
export async function depositYar(client: Client, parameters: DepositYarParameters): Promise<Hash> {
  const amount = toUint('amount', parameters.amount)
  const to = toAccountAddress(client, 'to', parameters.to)
  const wallet = await assertWalletChain(client, parameters.chain)
  return inTurn(wallet, () => makeDeposit(wallet, to, amount))
}
