import { stringify } from 'viem'
import { assertClients, type Clients } from '../clients/clients.ts'
import { findWatcher, watchNetwork } from '../clients/watchNetwork.ts'
import { MessageNotFoundError, MessageSearchLimitError } from '../errors/message.ts'
import type { MessageStep } from '../protocol/types.ts'
import { deadlineInterval } from './deadlineInterval.ts'
import { getLaterStatus } from './getLaterStatus.ts'
import { resolveMessage } from './getMessage.ts'
import { getMessageStatus } from './getMessageStatus.ts'
import type { Message, MessageParameter, MessageStatus } from './message.ts'
import { newestBlocks } from './scanMessages.ts'

export type WatchMessageParameters<message extends Message = Message> =
  MessageParameter<message> & {
    /** Gets each status in order, however fast they pass, and again after a reorg or a revert. */
    onStatus: (status: MessageStatus<message>) => void
    /** Gets a failed read or what `onStatus` threw, and the count in a row. The watcher tries again. */
    onError?: ((error: Error, failures: number) => void) | undefined
  }

/** In milliseconds, after the first of several failures in a row and after each from the fourth. */
const [shortestPause, longestPause] = [250, 2000]

/** Follows a message until it is stopped, even past delivery. Returns the function that stops it. */
export function watchMessage<message extends Message = Message>(
  clients: Clients,
  parameters: WatchMessageParameters<message>,
): () => void {
  return followMessage(clients, parameters)
}

/** `check` runs after every read, also one that brings no news, and fails as a read does. */
export function followMessage<message extends Message>(
  clients: Clients,
  parameters: WatchMessageParameters<message>,
  check?: (status: MessageStatus) => unknown,
): () => void {
  assertClients(clients)
  const { onStatus, onError, signal } = parameters
  const isTold = clients.every(findWatcher)
  const stopped = new AbortController()
  let message: Message | undefined
  let last: MessageStatus | undefined
  let notFound: Error | undefined
  let isRepeat = false
  let failures = 0
  let timer: ReturnType<typeof setTimeout> | undefined
  let isStale = false
  let isReading = false

  async function find(): Promise<Message> {
    // After one whole search, only new blocks can hold it.
    const maxBlocks = notFound && !isTold ? newestBlocks : parameters.maxBlocks
    try {
      return await resolveMessage(clients, { ...parameters, maxBlocks, signal: stopped.signal })
    } catch (error) {
      if (error instanceof MessageNotFoundError) notFound = error
      throw (error instanceof MessageSearchLimitError && notFound) || error
    }
  }

  async function read(): Promise<void> {
    message ??= await find()
    const current = await (last
      ? getLaterStatus(clients, last)
      : getMessageStatus(clients, { message }))
    for (const status of statusesSince(last, current)) {
      if (stopped.signal.aborted) return
      // If `onStatus` throws, it gets the status once more. Then the later ones must not wait for it.
      if (isRepeat) last = status
      isRepeat = !isRepeat
      onStatus(status as MessageStatus<message>)
      last = status
      isRepeat = false
    }
    await check?.(current)
    failures = 0
    const interval = deadlineInterval(clients, current)
    if (interval && !stopped.signal.aborted) timer = setTimeout(refresh, interval)
  }

  async function refresh(): Promise<void> {
    isStale = true
    if (isReading) return
    isReading = true
    while (isStale && !stopped.signal.aborted) {
      isStale = false
      clearTimeout(timer)
      await read().catch((error: Error) => {
        if (stopped.signal.aborted) return
        const pause = Math.min(shortestPause * 2 ** failures, longestPause)
        timer = setTimeout(refresh, pause)
        // Polls must not cut the pause short: the node may be limiting its rate.
        isStale &&= isTold
        report(error)
      })
    }
    isReading = false
  }

  function report(error: Error): void {
    failures++
    try {
      onError?.(error, failures)
    } catch (thrown) {
      // It is the program's to hear of, and must not end the watching.
      void Promise.reject(thrown)
    }
  }

  const unwatch = watchNetwork(clients, () => (isTold || failures === 0) && refresh())
  function stop(): void {
    stopped.abort()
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
