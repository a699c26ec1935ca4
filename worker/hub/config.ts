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
  /** The network's parachains and solochains, which may take proofs from each other. */
  moduleChains?: readonly string[] | undefined
  /** Whether messages come by the signed call `handle`, and not by `handle_unsigned`. */
  isHandleSigned?: boolean | undefined
  /** The kinds of consensus that it can follow, by client id. */
  consensusClients: Readonly<Record<string, ConsensusClient>>
  router(moduleId: Hex): IsmpModule | undefined
  admin: Address
  fishermen: readonly Address[]
}

/** If a callback throws, all that it did is undone, and its message can be submitted again. */
export type IsmpModule = {
  /** Without it, the module refuses every request. */
  onAccept?(request: PostRequest, context: ModuleContext): Promise<void> | void
  onResponse?(
    response: PostResponsePacket | GetResponsePacket,
    context: ModuleContext,
  ): Promise<void> | void
  onTimeout?(packet: SentPacket, context: ModuleContext): Promise<void> | void
  /** What each callback adds to the cost of a signed `handle`, in the coin's smallest units. */
  weights?: { onAccept?: bigint; onResponse?: bigint; onTimeout?: bigint } | undefined
}

export type ModuleContext = {
  /** The module's id, which is also its account. */
  id: Address
  /** The chain's id, such as `KUSAMA-2000`. */
  stateMachine: string
  /** Unix seconds. */
  now: bigint
  /** The module's own part of the state trie. */
  storage: {
    get(key: Hex): Promise<Hex | undefined>
    /** An empty value deletes the key. */
    set(key: Hex, value: Hex): Promise<void>
  }
  /** The chain's coin. A module is part of the chain, so it may move anyone's. */
  balances: {
    get(account: Address): Promise<bigint>
    transfer(from: Address, to: Address, amount: bigint): Promise<void>
  }
  dispatcher: Dispatcher
}

type DispatchTerms = {
  /** Seconds from now. Default 0, which means never. */
  timeout?: bigint | undefined
  /** For the relayer, in the chain's coin. Default 0. */
  fee?: bigint | undefined
  /** Pays both fees, and gets `fee` back on a timeout. Default: the caller, or else the module. */
  payer?: Address | undefined
}

/** Each resolves with the commitment. */
export type Dispatcher = {
  dispatchPost(post: DispatchTerms & { dest: string; to: Hex; body: Hex }): Promise<Hash>
  dispatchGet(
    get: DispatchTerms & { dest: string; keys: readonly Hex[]; height: bigint; context?: Hex },
  ): Promise<Hash>
  dispatchPostResponse(post: DispatchTerms & { request: PostRequest; response: Hex }): Promise<Hash>
}
