import { type Client, toFunctionSelector } from 'viem'
import { readContract } from 'viem/actions'
import { type ClientsParameter, getChainClient, resolveClients } from '../../clients/clients.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { yarErc20BridgeAbi } from '../abis.ts'
import { YarUnsupportedError } from '../errors.ts'
import type { YarMessage } from '../message.ts'
import { isUpstreamApp } from '../upstreamApps.ts'

export type GetYarTransferStateParameters = ClientsParameter & {
  /** The message that first carried the transfer, not a retry. */
  message: YarMessage
}

/** `open` covers a transfer on its way and one that was rejected. `cancelled` awaits its refund. */
export type YarTransferState = 'open' | 'arrived' | 'cancelled' | 'refunded'

/** Where the tokens of a transfer over any of the three bridges are. */
export async function getYarTransferState(
  client: Client,
  parameters: GetYarTransferStateParameters,
): Promise<YarTransferState> {
  const { id, yarTx } = parameters.message
  const clients = resolveClients(client, parameters)
  if (!yarTx?.data.startsWith(toFunctionSelector('receiveTransfer(address,bytes)'))) {
    if (yarTx && (await isUpstreamApp(getChainClient(clients, yarTx.initialChainId), yarTx.sender)))
      throw new YarUnsupportedError(
        'retries, refunds or record of transfers',
        "The message's status says whether it arrived.",
      )
    throw new InvalidArgumentError('message', 'expected the first message of a bridge transfer')
  }
  const abi = yarErc20BridgeAbi
  const [isAway, arrival] = await Promise.all([
    readContract(getChainClient(clients, yarTx.initialChainId), {
      address: yarTx.sender,
      abi,
      functionName: 'departed',
      args: [id],
    }),
    readContract(getChainClient(clients, yarTx.targetChainId), {
      address: yarTx.target,
      abi,
      functionName: 'arrivals',
      args: [yarTx.initialChainId, id],
    }),
  ])
  const state = (['open', 'arrived', 'cancelled'] as const)[arrival] ?? 'open'
  return state === 'cancelled' && !isAway ? 'refunded' : state
}
