import { type Client, toFunctionSelector } from 'viem'
import { getBlockNumber, readContract } from 'viem/actions'
import { expectReceipt } from '../../actions/findReceipt.ts'
import { type ClientsParameter, getChainClient, resolveClients } from '../../clients/clients.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { max } from '../../utils/bigints.ts'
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
  const { id, yarTx, transactionHash } = parameters.message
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
  const arrival = await readContract(getChainClient(clients, yarTx.targetChainId), {
    address: yarTx.target,
    abi,
    functionName: 'arrivals',
    args: [yarTx.initialChainId, id],
  })
  const state = (['open', 'arrived', 'cancelled'] as const)[arrival] ?? 'open'
  if (state !== 'cancelled') return state

  // Before its own block a transfer has not departed either, and a lagging backend may answer from there.
  const source = getChainClient(clients, yarTx.initialChainId)
  const [receipt, head] = await Promise.all([
    expectReceipt(source, transactionHash),
    getBlockNumber(source, { cacheTime: 0 }),
  ])
  const blockNumber = max(head, receipt?.blockNumber ?? 0n)
  const departed = { address: yarTx.sender, abi, functionName: 'departed', blockNumber } as const
  return (await readContract(source, { ...departed, args: [id] })) ? 'cancelled' : 'refunded'
}
