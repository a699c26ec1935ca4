import { type Message, mappingEntryKey } from 'crossyard'
import type { ReactNode } from 'react'
import type { Hash } from 'viem'
import { Link } from 'wouter'
import { devnet, hub } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import { type EvmPlace, isEvm, placeOf } from '../../network/places.ts'
import { Bytes, Value } from '../../parts/Value.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import type { Stop, StopName } from './stops.ts'

const explanations: Partial<Record<StopName, string>> = {
  HYPERBRIDGE_DELIVERED:
    "Trie nodes that lead from a final state root of the source to the host's record of this message.",
  HYPERBRIDGE_FINALIZED:
    "A hub header, signed by more than two thirds of the hub's validators and checked in Solidity.",
  DESTINATION: "A proof that the message is a leaf of the hub's Merkle mountain range.",
  DESTINATION_FINALIZED_TIMEOUT: 'A signed header of the destination, from after the deadline.',
  HYPERBRIDGE_TIMED_OUT: 'Trie nodes which show that the destination holds no receipt.',
  HYPERBRIDGE_FINALIZED_TIMEOUT: 'A signed hub header from after the deadline.',
  TIMED_OUT: 'Trie nodes which show that the hub holds no receipt.',
}

export const provenStops = Object.keys(explanations)

/** The proof as it was submitted: a transaction's input, or a call to the hub. */
export function Proof({ stop, message }: { stop: Stop; message: Message }): ReactNode {
  const { name, place, transactionHash } = stop
  return (
    <>
      <small>{explanations[name]}</small>
      {isEvm(place) && transactionHash ? (
        <HandlerInput place={place} hash={transactionHash} />
      ) : (
        <HubCall stop={stop} message={message} />
      )}
    </>
  )
}

function HandlerInput({ place, hash }: { place: EvmPlace; hash: Hash }): ReactNode {
  const transaction = useRead('proofInput', hash, () =>
    devnet.client(place.chain.id).getTransaction({ hash }),
  )
  return <Loaded query={transaction}>{({ input }) => <Bytes place={place} value={input} />}</Loaded>
}

type Submission = {
  messages?: { packets?: unknown; proof?: { height?: bigint } }[]
}

function HubCall({ stop, message }: { stop: Stop; message: Message }): ReactNode {
  const { name, place, blockNumber = 0n } = stop
  const call = useRead('hubCall', blockNumber, async () => {
    const block = await hub('ismp_queryBlock', blockNumber)
    return (block?.call ?? {}) as Submission
  })
  return (
    <Loaded query={call}>
      {(submission) => (
        <>
          {name === 'HYPERBRIDGE_DELIVERED' && <PathLink message={message} {...submission} />}
          <Value place={place} value={submission} />
        </>
      )}
    </Loaded>
  )
}

/** Opens the explorer at the word of the source's host that the proof is about. */
function PathLink({ message, messages = [] }: { message: Message } & Submission): ReactNode {
  const source = placeOf(message.sourceChainId)
  const height = messages.find(({ packets }) => packets)?.proof?.height
  if (message.protocol !== 'ismp' || !source.chain || height === undefined) return null

  const { address } = source.chain.contracts.ismpHost
  // The second word of `requestCommitments[id]` or of `responseCommitments[id]`.
  const mapping = message.kind === 'postResponse' ? 1 : 0
  const slot = mappingEntryKey({ address, slot: mapping, key: message.id, offset: 1 }).slice(-64)
  return (
    <Link href={`/explorer/${source.key}/address/${address}/${height}/0x${slot}`}>
      See its path through the trie
    </Link>
  )
}
