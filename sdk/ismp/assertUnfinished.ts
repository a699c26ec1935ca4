import { type Clients, findChainClient, getChainClient } from '../clients/clients.ts'
import { MessageDroppedError } from '../errors/message.ts'
import { MissingClientError } from '../errors/network.ts'
import { IsmpMessageFinishedError } from './errors.ts'
import { findEnding } from './evidence.ts'
import { findDispatch } from './getStatus.ts'
import { findHub } from './hubClient.ts'
import { routeOf } from './packet.ts'
import { receivingChainId } from './relay/plan.ts'
import type { IsmpMessage } from './types.ts'
import { learnVersion } from './version.ts'

/** Throws unless the message is in flight. Resolves with the block that sent it. */
export async function assertUnfinished(clients: Clients, message: IsmpMessage): Promise<bigint> {
  const source = getChainClient(clients, message.sourceChainId)
  const chainId = receivingChainId(message)
  const receiver = findChainClient(clients, chainId ?? -1)
  await Promise.all([source, receiver].map(learnVersion))
  const dispatch = await findDispatch(source, message)
  if (!dispatch) throw new MessageDroppedError(message.id)
  const origin = { source, sentAt: dispatch.sent.blockNumber }
  if ((await findEnding(source, message, 'TIMED_OUT', origin)).length > 0)
    throw new IsmpMessageFinishedError(message.id, 'timedOut')

  if (receiver && (await findEnding(receiver, message, 'DESTINATION', origin)).length > 0)
    throw new IsmpMessageFinishedError(message.id, 'delivered')
  if (!receiver && chainId !== undefined) {
    // It may have been delivered there, unless the hub knows of no such chain.
    const hub = findHub(clients)
    if (!hub || (await hub('ismp_queryStateMachine', routeOf(message).dest)))
      throw new MissingClientError(`chain ${chainId}`)
  }
  return origin.sentAt
}
