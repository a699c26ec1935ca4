// What a chain with modules shows of messages. Its blocks are final at once.
import type { ChainClient } from '../../clients/clients.ts'
import { toRuntimeCall } from '../hubClient.ts'
import type { HubEvidence, HubMessageRecord, RuntimeDispatch } from '../hubSchema.ts'
import { toMessage } from '../messages.ts'
import type { IsmpMessage, RelayedMessage, SentPacket } from '../types.ts'

export function findRecord(
  client: ChainClient,
  id: IsmpMessage['id'],
): Promise<HubMessageRecord | undefined> {
  return toRuntimeCall(client)('ismp_queryMessage', id)
}

/** The messages that it sent in a range of blocks, oldest first. */
export async function listDispatches(
  client: ChainClient,
  { fromBlock, toBlock }: { fromBlock: bigint; toBlock: bigint },
): Promise<(RuntimeDispatch & { message: IsmpMessage })[]> {
  const dispatches = await toRuntimeCall(client)('ismp_queryDispatches', fromBlock, toBlock)
  return dispatches.map((one) => ({
    ...one,
    message: toMessage(client.chain, one, one.transactionHash),
  }))
}

export async function messagesInBlock(client: ChainClient, block: bigint): Promise<IsmpMessage[]> {
  const dispatches = await listDispatches(client, { fromBlock: block, toBlock: block })
  return dispatches.map(({ message }) => message)
}

/** Where the chain took delivery of a message, or for a GET of its answer. */
export async function findReception(
  client: ChainClient,
  { id, kind }: RelayedMessage,
): Promise<HubEvidence | undefined> {
  const record = await findRecord(client, id)
  if (kind !== 'getRequest') return record?.received
  return record?.responseId && (await findRecord(client, record.responseId))?.received
}

/** The latest response that the chain sent to a request. */
export async function findSentResponse(
  client: ChainClient,
  id: IsmpMessage['id'],
): Promise<IsmpMessage<'postResponse'> | undefined> {
  const responseId = (await findRecord(client, id))?.responseId
  const record = responseId && (await findRecord(client, responseId))
  if (!record) return undefined
  const dispatch = { packet: record.packet as SentPacket, fee: record.escrow?.fee ?? 0n }
  return toMessage(
    client.chain,
    dispatch,
    record.received.transactionHash,
  ) as IsmpMessage<'postResponse'>
}
