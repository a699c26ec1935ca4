import type { Hash, Log } from 'viem'
import type { ChainClient, Clients } from '../clients/clients.ts'

/** What every message has. Messages are plain data. */
export type MessageBase<protocol extends string> = {
  protocol: protocol
  /** A YarTX's hash, or an ISMP commitment. */
  id: Hash
  sourceChainId: number
  /** The transaction that sent it. */
  transactionHash: Hash
}

/** A status that a message reached, with the evidence for it. */
export type MessageStep<name extends string = string> = {
  status: name
  /** An EVM chain's id, or the state machine id of the ISMP hub. */
  chain: number | string
  blockNumber: bigint
  /** Absent where the evidence is a block alone, as for finality. */
  transactionHash?: Hash | undefined
}

/** What a message needs before it can go on. Each reason adds its own details. */
export type WaitReason<reason extends string = string> = {
  reason: reason
  /** One sentence for people. */
  description: string
}

/** `unknown` means that the source chain does not hold the message: a reorg or revert dropped it. */
export type MessageOutcome = 'unknown' | 'pending' | 'delivered' | 'rejected' | 'timedOut'

export type MessageStatusBase<
  message extends MessageBase<string>,
  name extends string,
  waitReason extends WaitReason,
> = {
  protocol: message['protocol']
  message: message
  /** The last of `steps`, or `UNKNOWN` when there is none. */
  status: name | 'UNKNOWN'
  outcome: MessageOutcome
  /** Oldest first. */
  steps: readonly MessageStep<name>[]
  /** Set while the outcome is `pending`. */
  waitingFor?: waitReason | undefined
}

/** What the tracker needs from a protocol. All of it is read from chain evidence. */
export type MessageProtocol<message, status> = {
  /** The messages in logs of `client`'s chain, oldest first. */
  fromReceipt(client: ChainClient, receipt: { logs: Log[] }): Promise<message[]>
  getStatus(clients: Clients, message: message): Promise<status>
}
