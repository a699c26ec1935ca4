import type { Address, Client } from 'viem'
import { getContractAddress } from '../../clients/chain.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { yarMessengerAbi } from '../abis.ts'
import { toAddress } from '../arguments.ts'
import type { YarMessage } from '../message.ts'
import { callOwnApp, type RouteParameters, toTargetChainId } from './appCall.ts'

export type SendYarTextParameters = RouteParameters & { receiver: Address; text: string }

/** Puts text in an address's inbox on another chain, through the message app. */
export async function sendYarText(
  client: Client,
  parameters: SendYarTextParameters,
): Promise<YarMessage> {
  const { receiver, text } = parameters
  if (typeof text !== 'string') throw new InvalidArgumentError('text', 'expected a string')
  const address = getContractAddress(client.chain, 'yarMessenger')
  const args = [toTargetChainId(client, parameters), toAddress('receiver', receiver), text]
  return callOwnApp(
    client,
    { address, abi: yarMessengerAbi, functionName: 'sendTo', args },
    parameters,
  )
}
