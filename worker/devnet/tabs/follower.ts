import type { OpenRequest } from '../../network/network.ts'
import type { Backend, BackendEvent } from '../backend.ts'
import { PendingCalls } from '../pendingCalls.ts'
import { fromOutcome, type Outcome } from '../wire.ts'
import { acquireLock, presenceLock, watchHolder } from './locks.ts'
import { type Ask, openInbox, type ToFollower, type ToLeader } from './messages.ts'

type Listeners = { onEvent(event: BackendEvent): void; onMessage(): void; onLeaderGone(): void }

/** Joins the network that another tab runs. Closing it, `signal` or losing that tab interrupts its calls. */
export async function follow(
  leader: string,
  request: OpenRequest,
  listeners: Listeners,
  signal: AbortSignal,
): Promise<Backend> {
  const follower = crypto.randomUUID()
  const releasePresence = await acquireLock(presenceLock(follower))
  const [inbox, leaderInbox] = [openInbox(follower), openInbox(leader)]
  const answers = new Map<number, (outcome: Outcome) => void>()
  const pending = new PendingCalls()
  const ended = new AbortController()
  let lastId = 0

  inbox.onmessage = ({ data }: MessageEvent<ToFollower>) => {
    listeners.onMessage()
    if ('event' in data) return listeners.onEvent(data.event)
    answers.get(data.id)?.(data.outcome)
    answers.delete(data.id)
  }

  function send(method: string, ask: Ask): Promise<unknown> {
    return pending.track(method, async () => {
      const id = ++lastId
      leaderInbox.postMessage({ follower, id, ask } satisfies ToLeader)
      return fromOutcome(await new Promise<Outcome>((resolve) => answers.set(id, resolve)))
    })
  }

  async function close(): Promise<void> {
    ended.abort()
    pending.interrupt()
    inbox.close()
    leaderInbox.close()
    releasePresence()
  }

  watchHolder(presenceLock(leader), ended.signal, () => {
    listeners.onLeaderGone()
    void close()
  })
  signal.addEventListener('abort', close, { signal: ended.signal })
  if (signal.aborted) await close()
  await send('join', { type: 'join', request }).catch(async (error: unknown) => {
    await close()
    throw error
  })
  return {
    call: (target, call) => send(call.method, { type: 'call', target, request: call }),
    close,
  }
}
