import type { OpenRequest } from '../../network/network.ts'
import type { Target } from '../../network/router.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import type { BackendEvent } from '../backend.ts'
import type { Outcome } from '../wire.ts'

/** On the channel of all tabs that use one database. `starting`: the next leader is opening it. */
export type GroupMessage =
  { type: 'who-leads' } | { type: 'starting' } | { type: 'leading'; leader: string }

export type Ask =
  { type: 'join'; request: OpenRequest } | { type: 'call'; target: Target; request: RpcRequest }

/** To a leader's inbox. */
export type ToLeader = { follower: string; id: number; ask: Ask }

/** To a follower's inbox. */
export type ToFollower = { id: number; outcome: Outcome } | { event: BackendEvent }

export function openGroupChannel(persist: string): BroadcastChannel {
  return new BroadcastChannel(`crossyard/group/${persist}`)
}

export function openInbox(id: string): BroadcastChannel {
  return new BroadcastChannel(`crossyard/inbox/${id}`)
}
