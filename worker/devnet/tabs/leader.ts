import type { Network } from '../../network/network.ts'
import type { Backend } from '../backend.ts'
import { connectToNetwork } from '../localBackend.ts'
import { toOutcome } from '../wire.ts'
import { acquireLock, presenceLock, watchHolder } from './locks.ts'
import {
  type GroupMessage,
  openGroupChannel,
  openInbox,
  type ToFollower,
  type ToLeader,
} from './messages.ts'

type Follower = { backend: Backend; inbox: BroadcastChannel }

/** Serves `network` to the other tabs. Resolves with the function that stops. */
export async function lead(persist: string, network: Network): Promise<() => void> {
  const leader = crypto.randomUUID()
  const releasePresence = await acquireLock(presenceLock(leader))
  const stopped = new AbortController()
  const followers = new Map<string, Follower>()

  function post(id: string, message: ToFollower): void {
    followers.get(id)?.inbox.postMessage(message)
  }

  function dismiss(id: string): void {
    void followers.get(id)?.backend.close()
    followers.get(id)?.inbox.close()
    followers.delete(id)
  }

  function admit(id: string): Follower {
    const backend = connectToNetwork(network, (event) => post(id, { event }))
    const follower = { backend, inbox: openInbox(id) }
    followers.set(id, follower)
    watchHolder(presenceLock(id), stopped.signal, () => dismiss(id))
    return follower
  }

  const inbox = openInbox(leader)
  inbox.onmessage = async ({ data: { follower, id, ask } }: MessageEvent<ToLeader>) => {
    const { backend } = followers.get(follower) ?? admit(follower)
    const work =
      ask.type === 'join' ? network.join(ask.request) : backend.call(ask.target, ask.request)
    const outcome = await toOutcome(work)
    // A closing leader's refusal is not the follower's: it goes on with the next leader.
    const isClosing = 'error' in outcome && outcome.error.fields.name === 'DevnetClosedError'
    if (!isClosing) post(follower, { id, outcome })
  }

  const group = openGroupChannel(persist)
  const announce = (): void => group.postMessage({ type: 'leading', leader } satisfies GroupMessage)
  group.onmessage = ({ data }: MessageEvent<GroupMessage>) => {
    if (data.type === 'who-leads') announce()
  }
  announce()

  return () => {
    stopped.abort()
    inbox.close()
    group.close()
    for (const id of followers.keys()) dismiss(id)
    releasePresence()
  }
}
