import { stringify } from 'viem'
import type { Clients } from '../clients/clients.ts'
import { watchNetwork } from '../clients/watchNetwork.ts'
import type { MessageStep } from '../protocol/types.ts'
import { deadlineInterval } from './deadlineInterval.ts'
import { resolveMessage } from './getMessage.ts'
import { getMessageStatus } from './getMessageStatus.ts'
import type { Message, MessageParameter, MessageStatus } from './message.ts'

export type WatchMessageParameters<message extends Message = Message> =
  MessageParameter<message> & {
    /** Gets each status in order, however fast they pass, and again after a reorg or a revert. */
    onStatus: (status: MessageStatus<message>) => void
    /** Gets a failed read, and how many have failed in a row. The watcher goes on. */
    onError?: ((error: Error, failures: number) => void) | undefined
    signal?: AbortSignal | undefined
  }

const retryDelay = 500

/** Follows a message until it is stopped, even past delivery. Returns the function that stops it. */
export function watchMessage<message extends Message = Message>(
  clients: Clients,
  parameters: WatchMessageParameters<message>,
): () => void {
  const { onStatus, onError, signal } = parameters
  let message: Message | undefined
  let last: MessageStatus | undefined
  let failures = 0
  let timer: ReturnType<typeof setTimeout> | undefined
  let isStale = false
  let isReading = false
  let isStopped = false

  async function read(): Promise<void> {
    message ??= await resolveMessage(clients, parameters)
    const current = await getMessageStatus(clients, { message })
    failures = 0
    const news = statusesSince(last, current)
    last = current
    for (const status of news) if (!isStopped) onStatus(status as MessageStatus<message>)
    const interval = deadlineInterval(clients, current)
    if (interval && !isStopped) timer = setTimeout(refresh, interval)
  }

  async function refresh(): Promise<void> {
    isStale = true
    if (isReading) return
    isReading = true
    while (isStale && !isStopped) {
      isStale = false
      clearTimeout(timer)
      await read().catch((error: Error) => {
        if (isStopped) return
        timer = setTimeout(refresh, retryDelay * 2 ** Math.min(failures, 5))
        onError?.(error, ++failures)
      })
    }
    isReading = false
  }

  const unwatch = watchNetwork(clients, refresh)
  function stop(): void {
    isStopped = true
    clearTimeout(timer)
    unwatch()
    signal?.removeEventListener('abort', stop)
  }
  signal?.addEventListener('abort', stop)
  if (signal?.aborted) stop()
  void refresh()
  return stop
}

/** `current`, after a status for each step that passed between two reads. */
function statusesSince(last: MessageStatus | undefined, current: MessageStatus): MessageStatus[] {
  if (stringify(last) === stringify(current)) return []
  const steps: readonly MessageStep[] = current.steps
  const seen = new Set(last?.steps.map((step) => stringify(step)))
  const missed = steps.slice(0, -1).flatMap((step, index) => {
    if (seen.has(stringify(step))) return []
    const past = { status: step.status, steps: steps.slice(0, index + 1), outcome: 'pending' }
    return { ...current, ...past, waitingFor: undefined } as MessageStatus
  })
  return [...missed, current]
}
