import type { Abi, Address, Client } from 'viem'
import { resolveClients } from '../../clients/clients.ts'
import { type ChainOrId, toAddress, toChainId } from '../arguments.ts'
import { assertReceiver } from '../assertReceiver.ts'
import {
  type ContractCall,
  encodeCall,
  type WriteFunctionArgs,
  type WriteFunctionName,
} from '../contractCall.ts'
import type { TopUpParameters } from '../fees/topUp.ts'
import type { YarMessage } from '../message.ts'
import type { WriteParameters } from '../wallet.ts'
import { sendYarTx } from './sendYarTx.ts'

export type WriteYarContractParameters<
  abi extends Abi | readonly unknown[] = Abi,
  functionName extends WriteFunctionName<abi> = WriteFunctionName<abi>,
  args extends WriteFunctionArgs<abi, functionName> = WriteFunctionArgs<abi, functionName>,
> = ContractCall<abi, functionName, args> &
  TopUpParameters &
  WriteParameters & {
    targetChain: ChainOrId
    /** Destination coin. */
    value?: bigint | undefined
    /** Defaults to the wallet's account. */
    payer?: Address | undefined
  }

/** Calls a contract on another chain. There, its caller is YarResponse. */
export async function writeYarContract<
  const abi extends Abi | readonly unknown[],
  functionName extends WriteFunctionName<abi>,
  const args extends WriteFunctionArgs<abi, functionName>,
>(
  client: Client,
  parameters: WriteYarContractParameters<abi, functionName, args>,
): Promise<YarMessage> {
  const call = parameters as WriteYarContractParameters
  const target = toAddress('address', call.address)
  const data = encodeCall(call)
  const targetChainId = toChainId('targetChain', call.targetChain)
  await assertReceiver(
    resolveClients(client, call),
    { targetChainId, target },
    'To send data to an account, use `sendYarTx`.',
  )
  return sendYarTx(client, { ...call, target, data })
}
