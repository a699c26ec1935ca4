import { BaseError } from 'viem'
import { isModuleChain } from '../clients/chain.ts'
import { type Clients, getChainClient } from '../clients/clients.ts'
import { CrossyardError } from '../errors/base.ts'
import { MessageDroppedError, WaitForMessageTimeoutError } from '../errors/message.ts'
import { resolveMessage } from './getMessage.ts'
import { getMessageStatus } from './getMessageStatus.ts'
import type { Message, MessageParameter, MessageStatus } from './message.ts'
import { onProcessIdle } from './onProcessIdle.ts'
import { watchMessage } from './watchMessage.ts'

export type WaitForMessageParameters<message extends Message = Message> =
  MessageParameter<message> & {
    /** Gets each status in order, the last one included. */
    onStatus?: ((status: MessageStatus<message>) => void) | undefined
    /** Milliseconds after which to give up. By default it waits as long as the message does. */
    timeout?: number | undefined
    signal?: AbortSignal | undefined
  }

const toleratedFailures = 5

/**
 * Waits until a message is delivered, rejected or timed out: see `outcome` in the result.
 * Throws `MessageDroppedError` if a reorg or a revert takes it off its source chain for good.
 */
export async function waitForMessage<message extends Message = Message>(
  clients: Clients,
  parameters: WaitForMessageParameters<message>,
): Promise<MessageStatus<message>> {
  const { onStatus, timeout, signal } = parameters
  const message = (await resolveMessage(clients, parameters)) as message
  signal?.throwIfAborted()

  const ended = new AbortController()
  let timer: ReturnType<typeof setTimeout> | undefined
  let last: MessageStatus | undefined
  const giveUp = (): Error =>
    new WaitForMessageTimeoutError(message.id, last?.waitingFor?.description)

  return new Promise<MessageStatus<message>>((resolve, reject) => {
    signal?.addEventListener('abort', () => reject(signal.reason), { signal: ended.signal })
    if (timeout) timer = setTimeout(() => reject(giveUp()), timeout)
    // Otherwise a script whose message is stuck would end without a word.
    ended.signal.addEventListener(
      'abort',
      onProcessIdle(() => reject(giveUp())),
    )

    async function handle(status: MessageStatus<message>): Promise<void> {
      last = status
      onStatus?.(status)
      if (status.outcome === 'unknown') await assertNotDropped(clients, message)
      else if (status.outcome !== 'pending') resolve(status)
    }

    watchMessage(clients, {
      message,
      signal: ended.signal,
      onStatus: (status) => void handle(status).catch(reject),
      onError(error, failures) {
        if (failures > toleratedFailures || isPermanent(error)) reject(error)
      },
    })
  }).finally(() => {
    clearTimeout(timer)
    ended.abort()
  })
}

function isPermanent(error: Error): boolean {
  return error instanceof BaseError && !!error.walk((cause) => cause instanceof CrossyardError)
}

/** A transaction that a reorg put back in the pool may still be mined. */
async function assertNotDropped(clients: Clients, message: Message): Promise<void> {
  const transaction = isModuleChain(message.sourceChainId)
    ? undefined
    : await getChainClient(clients, message.sourceChainId).request({
        method: 'eth_getTransactionByHash',
        params: [message.transactionHash],
      })
  if (transaction?.blockNumber === null) return
  const { outcome } = await getMessageStatus(clients, { message })
  if (outcome === 'unknown') throw new MessageDroppedError(message.id)
}
