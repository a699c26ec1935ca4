import type { Address, Hash, Hex } from 'viem'
import type {
  GetRequestPacket,
  GetResponsePacket,
  IsmpPacket,
  PostPacket,
  SentPacket,
} from './types.ts'

export type HubHeader = {
  height: bigint
  timestamp: bigint
  parentHash: Hash
  /** The root of the MMR of outgoing messages. */
  overlayRoot: Hash
  stateRoot: Hash
  /** The hash of the block's one call, which serves as its transaction hash. */
  callHash: Hash
}

/** Where on the hub something happened. */
export type HubEvidence = { blockNumber: bigint; transactionHash: Hash }

export type StateMachineHeight = { stateMachine: string; height: bigint }

/** A final block of another chain, as the hub holds it. */
export type StateMachineUpdate = {
  height: bigint
  blockHash: Hash
  timestamp: bigint
  stateRoot: Hash
  /** The hub's time when it stored this. The challenge period runs from then. */
  updateTime: bigint
} & HubEvidence

/** The earliest block that will do: at or above a height, and at or after a time. */
export type BlockTarget = { minHeight?: bigint | undefined; minTimestamp?: bigint | undefined }

export type FollowedStateMachine = {
  consensusStateId: Hex
  consensusState: Hex
  status: 'active' | 'frozen' | 'expired'
  unbondingPeriod: bigint
  challengePeriod: bigint
  /** The chain's ISMP host, if that is a contract. */
  host?: Address | undefined
  latest?: StateMachineUpdate | undefined
}

/** What the hub keeps of a message beside its state. */
export type HubMessageRecord = {
  packet: IsmpPacket
  received: HubEvidence
  leafIndex?: bigint | undefined
  /** The commitment of the answer to a GET, or of the chain's own latest response to a POST. */
  responseId?: Hash | undefined
  timedOut?: HubEvidence | undefined
  /** The chain whose proof timed it out. */
  timeoutWitness?: string | undefined
  /** Of a message that the chain itself sent: the relayer's fee so far, and who gets it on a timeout. */
  escrow?: { fee: bigint; payer: Address } | undefined
}

/** A message that a runtime itself sent. */
export type RuntimeDispatch = HubEvidence & {
  commitment: Hash
  packet: SentPacket
  fee: bigint
  payer: Address
  timestamp: bigint
}

/** The bytes that an app has prepaid. Its grants are oldest first. */
export type Bandwidth = {
  available: bigint
  grants: { bytes: bigint; expiresAt: bigint }[]
  /** It is on the allow list, and pays nothing. */
  isExempt: boolean
}

/** In bytes. */
export type BandwidthShortfall = {
  stateMachine: string
  app: Hex
  needed: bigint
  available: bigint
}

export type MmrProof = {
  /** In the order of their indices. */
  leaves: { commitment: Hash; index: bigint; kIndex: bigint }[]
  multiproof: Hash[]
  leafCount: bigint
}

/** Trie nodes, in any order, under a state root that the hub holds. */
export type StateProof = StateMachineHeight & { nodes: readonly Hex[] }

export type HubMessage =
  | { type: 'consensus'; consensusStateId: Hex; proof: Hex }
  /** `headers` run from one that the hub holds, through each parent, to the one that is wanted. */
  | { type: 'ancestry'; stateMachine: string; headers: readonly Hex[] }
  | { type: 'fraudProof'; consensusStateId: Hex; first: Hex; second: Hex }
  | { type: 'post'; packets: readonly PostPacket[]; proof: StateProof; relayer: Address }
  | {
      type: 'get'
      packets: readonly GetRequestPacket[]
      proof: StateProof
      valueProof: StateProof
      relayer: Address
    }
  /** The hub's answers, for the chain with modules that asked. */
  | {
      type: 'getResponse'
      packets: readonly GetResponsePacket[]
      proof: StateProof
      relayer: Address
    }
  | { type: 'timeout'; packets: readonly SentPacket[]; proof: StateProof }

/** Proofs of the fees of messages with one source, and of their receipts on one chain. */
export type FeeClaim = {
  commitments: readonly Hash[]
  sourceProof: StateProof
  receiptProof: StateProof
}

/** A relayer's fees from one source chain, in that chain's fee token. */
export type FeeAccount = {
  stateMachine: string
  balance: bigint
  /** All that it has asked for so far. */
  withdrawn: bigint
  /** The time of its last withdrawal, or else of its first fee. */
  since: bigint
  lastWithdrawal?: { commitment: Hash; amount: bigint } | undefined
}

export type HubEvent = { type: string } & Record<string, unknown>

/** The hub's JSON-RPC methods. Integers travel as decimal strings, and `null` is read as `undefined`. */
export type HubMethods = {
  ismp_queryChain(): { stateMachine: string; head: HubHeader; now: bigint }
  /** The first block that meets the target. */
  ismp_queryHeader(target: BlockTarget): HubHeader | undefined
  ismp_queryBlock(
    height: bigint,
  ): { header: HubHeader; call: unknown; inherent?: unknown; events: HubEvent[] } | undefined
  /** The height of the block with this hash, or whose call has it. It reads blocks from the head down. */
  ismp_queryHeightOf(hash: Hash): bigint | undefined
  ismp_queryStateMachine(stateMachine: string): FollowedStateMachine | undefined
  /** The first update that meets the target. */
  ismp_queryUpdate(stateMachine: string, target: BlockTarget): StateMachineUpdate | undefined
  ismp_queryStateCommitment(at: StateMachineHeight): StateMachineUpdate | undefined
  ismp_queryMessage(commitment: Hash): HubMessageRecord | undefined
  /** Where the hub verified that a chain with modules never received another's POST. */
  ismp_queryNonDelivery(packet: PostPacket): HubEvidence | undefined
  ismp_queryNonce(account: Address): bigint
  /** `undefined` if the hub charges none. */
  ismp_queryBandwidth(stateMachine: string, app: Hex): Bandwidth | undefined
  /** What is lacking, if the hub would refuse the message for bandwidth. */
  ismp_queryBandwidthShortfall(message: HubMessage): BandwidthShortfall | undefined
  /** What the chain itself sent in a range of blocks, oldest first. */
  ismp_queryDispatches(from: bigint, to: bigint): RuntimeDispatch[]

  ismp_queryRequests(query: { commitment: Hash }[]): IsmpPacket[]
  ismp_queryResponses(query: { commitment: Hash }[]): IsmpPacket[]
  ismp_queryStateProof(height: bigint, keys: Hex[]): { height: bigint; proof: Hex[] }
  ismp_queryChildTrieProof(height: bigint, keys: Hex[]): { height: bigint; proof: Hex[] }
  ismp_queryMmrProof(height: bigint, keys: { Requests: Hash[] } | { Responses: Hash[] }): MmrProof
  /** Version 2's name for it. */
  mmr_queryProof: HubMethods['ismp_queryMmrProof']
  ismp_queryConsensusState(height: bigint | undefined, consensusStateId: Hex): Hex | undefined
  ismp_queryStateMachineUpdateTime(at: StateMachineHeight): bigint | undefined
  ismp_queryChallengePeriod(stateMachine: string): bigint | undefined
  ismp_queryStateMachineLatestHeight(stateMachine: string): bigint | undefined
  /** Events by block height. */
  ismp_queryEvents(from: bigint, to: bigint): Record<string, HubEvent[]>
  ismp_queryEventsWithMetadata(from: bigint, to: bigint): { event: HubEvent; meta: HubEvidence }[]

  /** Free for anyone. One invalid message fails the batch, and then no block is made. */
  ismp_handleUnsigned(messages: readonly HubMessage[]): HubEvidence
  /** `payload` is the JSON of `{ stateMachine, nonce, call, args }`, signed as a personal message. */
  ismp_submitSigned(payload: string, signature: Hex): HubEvidence

  /** Free for anyone. Refused if it would credit nothing. */
  relayer_accumulateFees(claim: FeeClaim): HubEvidence
  relayer_queryFees(relayer: Address): FeeAccount[]
  /** How much of a message's fee has been credited. */
  relayer_queryClaimed(commitment: Hash): bigint
  /** The lowest margin, in percent, of the relayers beside this node that serve a sender and a chain. */
  relayer_queryMargin(sender: Hex, chainId: number): number | undefined

  // Chains with modules serve these four, and the hub does not.
  ismp_queryFees(): { perByteFee: bigint; handle: 'signed' | 'unsigned' }
  /** The events that handling the messages would give. Nothing changes. */
  ismp_queryOutcome(messages: readonly HubMessage[]): HubEvent[]
  /** `args` and the result are in `toModuleData`'s form. */
  module_query(module: string, query: string, args: string): string
  /** Has a parachain make a block, if that would give it a sibling's header that meets the target. */
  parachain_authorBlock(sibling: string, target: BlockTarget): HubEvidence | undefined

  /**
   * A proof, for a client in `trustedState`, of a final block that meets the target, if there is one.
   * For a client of the relay chain, `stateMachine` names the parachain whose block it is to be.
   */
  consensus_proveFinality(
    trustedState: Hex,
    target: BlockTarget,
    stateMachine?: string,
  ): Hex | undefined
  /** The encoded headers from `from` down to `to`. */
  consensus_queryHeaders(stateMachine: string, from: bigint, to: bigint): Hex[]
  /** The true header at a final height, with its signatures, if the validators gave them. */
  consensus_querySignedHeader(trustedState: Hex, height: bigint): Hex | undefined
}
