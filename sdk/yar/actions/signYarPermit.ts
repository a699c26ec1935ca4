import type { Client } from 'viem'
import { readContract, signTypedData } from 'viem/actions'
import type { ClientsParameter } from '../../clients/clients.ts'
import { yarRequestAbi } from '../abis.ts'
import { toUint } from '../arguments.ts'
import { assertApprovals, requestContract } from '../contracts.ts'
import { assertNotExpired, getChainTime, type YarPermit } from '../permit.ts'
import { assertWalletOn } from '../wallet.ts'
import { buildYarTx, type YarTxInput, yarTxParameters } from '../yarTx.ts'

export type SignYarPermitParameters = ClientsParameter & {
  /** Its payer is the wallet's account, or an ERC-1271 wallet for which that account signs. */
  yarTx: YarTxInput
  /** Unix seconds. Defaults to an hour from now on the chain's clock. */
  signatureExpired?: bigint | undefined
  /** Defaults to the payer's next. Set it to sign several before any is submitted. */
  nonce?: bigint | undefined
}

/** Signs an EIP-712 approval of one YarTX, with no transaction. */
export async function signYarPermit(
  client: Client,
  parameters: SignYarPermitParameters,
): Promise<YarPermit> {
  const yarTx = buildYarTx(parameters.yarTx)
  const wallet = await assertWalletOn(client, yarTx.initialChainId, parameters)
  await assertApprovals(wallet)
  const request = { ...requestContract(wallet), abi: yarRequestAbi }
  const now = await getChainTime(wallet)
  const signatureExpired = toUint('signatureExpired', parameters.signatureExpired ?? now + 3600n)
  assertNotExpired(signatureExpired, now)
  const nonce =
    parameters.nonce ??
    (await readContract(wallet, { ...request, functionName: 'nonces', args: [yarTx.payer] }))

  const signature = await signTypedData(wallet, {
    domain: {
      name: 'YarRequest',
      version: '1',
      chainId: wallet.chain.id,
      verifyingContract: request.address,
    },
    types: {
      Permit: [
        { name: 'nonce', type: 'uint256' },
        { name: 'signatureExpired', type: 'uint256' },
        { name: 'yarTX', type: 'YarTX' },
      ],
      YarTX: yarTxParameters[0].components,
    },
    primaryType: 'Permit',
    message: { nonce: toUint('nonce', nonce), signatureExpired, yarTX: yarTx },
  })
  return { yarTx, signatureExpired, signature }
}
