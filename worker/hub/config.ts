import type { Address, Hash, Hex } from 'viem'
import type {
  GetResponsePacket,
  PostRequest,
  PostResponsePacket,
  SentPacket,
} from '../../sdk/ismp/types.ts'
import type { ConsensusClient } from './consensus/client.ts'
import type { RuntimeRules } from './rules.ts'

/** What makes one chain of the runtime differ from another. The hub is the one that forwards. */
export type RuntimeConfig = {
  stateMachine: string
  rules: RuntimeRules
  /** Whether it takes messages for other chains, and passes them on through its MMR. */
  forwards: boolean
  /** Whether apps must prepay for the bytes that it takes. */
  metersBandwidth?: boolean | undefined
  /** A chain whose proofs stand in for those of chains that this one does not follow itself. */
  proxy?: string | undefined
  /** The kinds of consensus that it can follow, by client id. */
  consensusClients: Readonly<Record<string, ConsensusClient>>
  router(moduleId: Hex): IsmpModule | undefined
  admin: Address
  fishermen: readonly Address[]
}

/** If a callback throws, all that it did is undone, and its message can be submitted again. */
export type IsmpModule = {
  onAccept(request: PostRequest, context: ModuleContext): Promise<void>
  onResponse(
    response: PostResponsePacket | GetResponsePacket,
    context: ModuleContext,
  ): Promise<void>
  onTimeout(packet: SentPacket, context: ModuleContext): Promise<void>
}

export type ModuleContext = {
  now: bigint
  /** The module's own part of the state trie. */
  storage: {
    get(key: Hex): Promise<Hex | undefined>
    /** An empty value deletes the key. */
    set(key: Hex, value: Hex): Promise<void>
  }
  dispatcher: Dispatcher
}

/** Each resolves with the commitment. `timeout` is in seconds from now, and zero means never. */
export type Dispatcher = {
  dispatchPost(post: { dest: string; to: Hex; body: Hex; timeout: bigint }): Promise<Hash>
  dispatchPostResponse(post: {
    request: PostRequest
    response: Hex
    timeout: bigint
  }): Promise<Hash>
}
