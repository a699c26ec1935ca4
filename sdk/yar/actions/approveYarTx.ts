import type { Client, Hash } from 'viem'
import { inTurn } from '../../actions/inTurn.ts'
import type { ClientsParameter } from '../../clients/clients.ts'
import { assertApprovals } from '../contracts.ts'
import { assertOwnAddress, assertWalletOn, grantApproval } from '../wallet.ts'
import { buildYarTx, type YarTxInput } from '../yarTx.ts'

export type ApproveYarTxParameters = ClientsParameter & { yarTx: YarTxInput }

/** As the payer, lets the sender send exactly this YarTX once. Resolves once mined. */
export async function approveYarTx(
  client: Client,
  parameters: ApproveYarTxParameters,
): Promise<Hash> {
  const yarTx = buildYarTx(parameters.yarTx)
  const wallet = await assertWalletOn(client, yarTx.initialChainId, parameters)
  assertOwnAddress(wallet, 'payer', yarTx.payer)
  await assertApprovals(wallet)
  return inTurn(wallet, () => grantApproval(wallet, yarTx))
}
