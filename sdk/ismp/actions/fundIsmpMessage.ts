import type { Client } from 'viem'
import { assertWalletChain } from '../../actions/assertWalletChain.ts'
import { inTurn } from '../../actions/inTurn.ts'
import { type ClientsParameter, getChainClient, resolveClients } from '../../clients/clients.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { checkUint } from '../arguments.ts'
import { assertUnfinished } from '../assertUnfinished.ts'
import { hostAbi } from '../host.ts'
import { isOnModuleChain, type ReceiptOn, signCall } from '../moduleChain/client.ts'
import { type PaymentParameter, payHost } from '../payment.ts'
import type { IsmpMessage } from '../types.ts'

export type FundIsmpMessageParameters = ClientsParameter &
  PaymentParameter & {
    message: IsmpMessage
    /** What to add to the relayer's fee, in the fee token. A timeout refunds it to the message's payer. */
    amount: bigint
  }

/** Raises the fee of a request or response in flight, on the chain that sent it. */
export async function fundIsmpMessage<client extends Client>(
  client: client,
  parameters: FundIsmpMessageParameters,
): Promise<ReceiptOn<client>> {
  const { message, amount } = parameters
  if (checkUint('amount', amount, 255) === 0n)
    throw new InvalidArgumentError('amount', 'expected more than 0')
  const clients = resolveClients(client, parameters)
  const wallet = await assertWalletChain(
    client,
    getChainClient(clients, message.sourceChainId).chain,
  )
  await assertUnfinished(clients, message)
  const functionName = message.kind === 'postResponse' ? 'fundResponse' : 'fundRequest'
  const receipt = isOnModuleChain(wallet)
    ? inTurn(wallet, () => signCall(wallet, 'fund_message', { commitment: message.id, amount }))
    : payHost(
        wallet,
        { abi: hostAbi, functionName, args: [message.id, amount] },
        amount,
        parameters,
      )
  return receipt as Promise<ReceiptOn<client>>
}
