// What a chain with modules shows of messages. Its blocks are final at once.
import type { ChainClient } from '../../clients/clients.ts'
import type { SendingReader } from '../../protocol/sending.ts'
import type { Dispatched } from '../getStatus.ts'
import { toRuntimeCall } from '../hubClient.ts'
import type { HubEvidence, HubMessageRecord } from '../hubSchema.ts'
import { toMessage } from '../messages.ts'
import type { NetworkView } from '../relay/view.ts'
import type { IsmpMessage, RelayedMessage, SentPacket } from '../types.ts'

function findRecord(
  client: ChainClient,
  id: IsmpMessage['id'],
): Promise<HubMessageRecord | undefined> {
  return toRuntimeCall(client)('ismp_queryMessage', id)
}

export const listSendings: SendingReader<IsmpMessage> = async (client, { fromBlock, toBlock }) => {
  const dispatches = await toRuntimeCall(client)('ismp_queryDispatches', fromBlock, toBlock)
  return dispatches.map((dispatch) => ({
    message: toMessage(client.chain, dispatch, dispatch.transactionHash),
    findSending: async () => ({
      sentBy: dispatch.payer,
      blockNumber: dispatch.blockNumber,
      transactionIndex: 0,
      timestamp: async () => dispatch.timestamp,
    }),
  }))
}

export async function messagesInBlock(client: ChainClient, block: bigint): Promise<IsmpMessage[]> {
  const sendings = await listSendings(client, { fromBlock: block, toBlock: block })
  return sendings.map(({ message }) => message)
}

export async function findDispatch(
  source: ChainClient,
  message: IsmpMessage,
): Promise<Dispatched | undefined> {
  const { received } = (await findRecord(source, message.id)) ?? {}
  if (received?.transactionHash !== message.transactionHash) return undefined
  const chain = source.chain.id
  return {
    sent: { status: 'SOURCE', chain, ...received },
    finalized: { status: 'SOURCE_FINALIZED', chain, blockNumber: received.blockNumber },
  }
}

export async function isHeld(source: ChainClient, { id }: RelayedMessage): Promise<boolean> {
  const record = await findRecord(source, id)
  return !!record && !record.timedOut
}

/** Where the chain timed a message out, or took delivery of it, or for a GET of its answer. */
export async function findEnding(
  client: ChainClient,
  { id, kind }: RelayedMessage,
  status: 'DESTINATION' | 'TIMED_OUT',
): Promise<HubEvidence | undefined> {
  const record = await findRecord(client, id)
  if (status === 'TIMED_OUT') return record?.timedOut
  if (kind !== 'getRequest') return record?.received
  return record?.responseId && (await findRecord(client, record.responseId))?.received
}

/** The latest response that the chain sent to a request. */
export async function findResponse(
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

/** Where the chain first learned of a hub block at or above `minHeight`. */
export async function findUpdate(
  view: NetworkView,
  client: ChainClient,
  minHeight: bigint,
): Promise<HubEvidence | undefined> {
  const { stateMachine } = await view.hubChain()
  return toRuntimeCall(client)('ismp_queryUpdate', stateMachine, { minHeight })
}

export async function timeOf(client: ChainClient): Promise<bigint> {
  return (await toRuntimeCall(client)('ismp_queryChain')).now
}
