import type { Client, Hash } from 'viem'
import { inTurn } from '../../actions/inTurn.ts'
import type { ClientsParameter } from '../../clients/clients.ts'
import { yarRequestAbi } from '../abis.ts'
import { toUint } from '../arguments.ts'
import { assertApprovals, requestContract } from '../contracts.ts'
import { assertNotExpired, getChainTime, type YarPermit } from '../permit.ts'
import { assertWalletOn, mined } from '../wallet.ts'
import { buildYarTx } from '../yarTx.ts'

export type SubmitYarPermitParameters = ClientsParameter & YarPermit

/** Turns anyone's permit into a one-time approval. Resolves once mined. */
export async function submitYarPermit(
  client: Client,
  parameters: SubmitYarPermitParameters,
): Promise<Hash> {
  const yarTx = buildYarTx(parameters.yarTx)
  const signatureExpired = toUint('signatureExpired', parameters.signatureExpired)
  const wallet = await assertWalletOn(client, yarTx.initialChainId, parameters)
  await assertApprovals(wallet)
  assertNotExpired(signatureExpired, await getChainTime(wallet))
  const args = [yarTx, signatureExpired, parameters.signature] as const
  const permit = {
    ...requestContract(wallet),
    abi: yarRequestAbi,
    functionName: 'permit',
    args,
  } as const
  return inTurn(wallet, () => mined(wallet, permit))
}
