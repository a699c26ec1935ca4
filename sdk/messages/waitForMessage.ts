import type { Hash } from 'viem'
import { findReceipt, findTransaction } from '../actions/findReceipt.ts'
import { isLastingFault } from '../actions/isPassingFault.ts'
import { isModuleChain } from '../clients/chain.ts'
import { type Clients, getChainClient } from '../clients/clients.ts'
import { MessageDroppedError, WaitForMessageTimeoutError } from '../errors/message.ts'
import { NodeBehindError } from '../errors/network.ts'
import { getMessageStatus } from './getMessageStatus.ts'
import type { Message, MessageParameter, MessageStatus } from './message.ts'
import { onProcessIdle } from './onProcessIdle.ts'
import { followMessage } from './watchMessage.ts'

export type WaitForMessageParameters<message extends Message = Message> =
  MessageParameter<message> & {
    /** Gets each status in order, the last one included. */
    onStatus?: ((status: MessageStatus<message>) => void) | undefined
    /** Milliseconds after which to give up. By default it waits as long as the message does. */
    timeout?: number | undefined
  }

/** It gives up on a node that has failed more reads than this in a row, for longer than that. */
const [toleratedFailures, toleratedOutage] = [5, 30_000]

/**
 * Waits until a message is delivered, rejected or timed out: see `outcome` in the result.
 * Throws `MessageDroppedError` if a reorg or a revert takes it off its source chain for good.
 */
export async function waitForMessage<message extends Message = Message>(
  clients: Clients,
  parameters: WaitForMessageParameters<message>,
): Promise<MessageStatus<message>> {
  const { onStatus, timeout, signal, message, id = message?.id } = parameters
  signal?.throwIfAborted()

  const ended = new AbortController()
  let timer: ReturnType<typeof setTimeout> | undefined
  let last: MessageStatus | undefined
  let failingSince = 0
  const giveUp = (): Error =>
    new WaitForMessageTimeoutError(id as Hash, last?.waitingFor?.description)

  return new Promise<MessageStatus<message>>((resolve, reject) => {
    signal?.addEventListener('abort', () => reject(signal.reason), { signal: ended.signal })
    if (timeout) timer = setTimeout(() => reject(giveUp()), timeout)
    // Otherwise a script whose message is stuck would end without a word.
    ended.signal.addEventListener(
      'abort',
      onProcessIdle(() => reject(giveUp())),
    )

    followMessage<message>(
      clients,
      {
        ...parameters,
        signal: ended.signal,
        onStatus(status) {
          last = status
          try {
            onStatus?.(status)
          } catch (error) {
            reject(error)
          }
          if (status.outcome !== 'unknown' && status.outcome !== 'pending') resolve(status)
        },
        onError(error, failures) {
          if (failures === 1) failingSince = Date.now()
          const isOutage =
            failures > toleratedFailures && Date.now() - failingSince > toleratedOutage
          if (isOutage || isLastingFault(error)) reject(error)
        },
      },
      (status) =>
        status.outcome === 'unknown' ? assertNotDropped(clients, status.message) : undefined,
    )
  }).finally(() => {
    clearTimeout(timer)
    ended.abort()
  })
}

/** A transaction that a reorg put back in the pool may still be mined. */
async function assertNotDropped(clients: Clients, message: Message): Promise<void> {
  const source = getChainClient(clients, message.sourceChainId)
  const transaction =
    !isModuleChain(source.chain.id) && (await findTransaction(source, message.transactionHash))
  if (transaction && !transaction.blockHash) return
  // It may have been mined again since, with this message or with another.
  if (transaction && (await getMessageStatus(clients, { message })).outcome !== 'unknown') return
  if (transaction && !(await findReceipt(source, message.transactionHash)))
    throw new NodeBehindError(source.chain, `the receipt of ${message.transactionHash}`)
  throw new MessageDroppedError(message.id)
}
