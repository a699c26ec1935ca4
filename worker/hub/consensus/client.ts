import type { Address, Hash, Hex } from 'viem'
import type { IsmpPacket, SentPacket } from '../../../sdk/ismp/types.ts'

/** What a header says of its block. */
export type FinalBlock = { height: bigint; blockHash: Hash; timestamp: bigint; stateRoot: Hash }

/** One kind of consensus. Its state and proofs are bytes that only it reads. It refuses by throwing. */
export interface ConsensusClient {
  /** One consensus may finalize blocks of several state machines, as a relay chain does. */
  verifyConsensus(
    trustedState: Hex,
    proof: Hex,
  ): Promise<{ state: Hex; blocks: (FinalBlock & { stateMachine: string })[] }>
  /** Passes if both proofs are valid and finalize rival blocks. */
  verifyFraudProof(trustedState: Hex, first: Hex, second: Hex): Promise<void>
  stateMachineClient(stateMachine: string): StateMachineClient
}

/** Untrusted trie nodes, under a trusted root. */
export type ProvenState = {
  stateRoot: Hash
  nodes: readonly Hex[]
  /** Where the chain's ISMP host is, if that is a contract. */
  host: Address | undefined
}

/** Reads the headers and proofs of one kind of chain. It refuses by throwing. */
export interface StateMachineClient {
  decodeHeader(header: Hex): FinalBlock & { parentHash: Hash }
  /** Passes if the chain has sent every packet. */
  verifyMembership(state: ProvenState, packets: readonly IsmpPacket[]): Promise<void>
  /** Passes if the chain has received none of them. */
  verifyNonDelivery(state: ProvenState, packets: readonly SentPacket[]): Promise<void>
  /** The value of each GET key, which is empty if the key is absent. */
  readState(state: ProvenState, keys: readonly Hex[]): Promise<Hex[]>
  /** What the chain holds for a packet's relayer. Absent if its fees are not claimed on the hub. */
  readFee?(state: ProvenState, packet: SentPacket): Promise<bigint>
  /** Who delivered a packet to the chain, if anyone has. */
  readRelayer?(state: ProvenState, packet: SentPacket): Promise<Address | undefined>
}
