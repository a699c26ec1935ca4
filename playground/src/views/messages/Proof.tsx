import { type Message, mappingEntryKey } from 'crossyard'
import type { ReactNode } from 'react'
import type { Hash } from 'viem'
import { Link } from 'wouter'
import { inferDatum } from '../../lib/datum.ts'
import { unfoldCall } from '../../lib/signedCall.ts'
import { devnet } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import {
  type EvmPlace,
  isEvm,
  isRuntime,
  parachain,
  placeOf,
  type RuntimePlace,
} from '../../network/places.ts'
import { Calldata, Value } from '../../parts/Value.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import type { Stop, StopName } from './stops.ts'

const explanations: Partial<Record<StopName, string>> = {
  HYPERBRIDGE_DELIVERED:
    'Trie nodes that lead from a final state root of the source to its record of this message.',
  HYPERBRIDGE_FINALIZED:
    "A hub header, signed by more than two thirds of the hub's validators and checked in Solidity.",
  DESTINATION: "A proof that the message is a leaf of the hub's Merkle mountain range.",
  DESTINATION_FINALIZED_TIMEOUT: 'A signed header of the destination, from after the deadline.',
  HYPERBRIDGE_TIMED_OUT: 'Trie nodes which show that the destination holds no receipt.',
  HYPERBRIDGE_FINALIZED_TIMEOUT: 'A signed hub header from after the deadline.',
  TIMED_OUT: 'Trie nodes which show that the hub holds no receipt.',
}

/** The parachain shares the hub's relay chain, and reads the hub's state trie, not its MMR. */
const parachainExplanations: typeof explanations = {
  HYPERBRIDGE_FINALIZED: "The hub's header, with its proof against the relay chain's state.",
  HYPERBRIDGE_FINALIZED_TIMEOUT: 'A hub header from after the deadline, proven by the relay chain.',
  DESTINATION: "Trie nodes that lead from the hub's state root to its record of this message.",
}

export const provenStops = Object.keys(explanations)

/** The proof as it was submitted: a transaction's input, or a call to a runtime. */
export function Proof({ stop, message }: { stop: Stop; message: Message }): ReactNode {
  const { name, place, transactionHash } = stop
  return (
    <>
      <small>{(place === parachain && parachainExplanations[name]) || explanations[name]}</small>
      {isEvm(place) && transactionHash && <HandlerInput place={place} hash={transactionHash} />}
      {isRuntime(place) && <RuntimeCall place={place} stop={stop} message={message} />}
    </>
  )
}

function HandlerInput({ place, hash }: { place: EvmPlace; hash: Hash }): ReactNode {
  const transaction = useRead('proofInput', hash, () =>
    devnet.client(place.chain.id).getTransaction({ hash }),
  )
  return (
    <Loaded query={transaction}>
      {({ to, input }) => <Calldata place={place} to={to} data={input} />}
    </Loaded>
  )
}

type Submission = {
  messages?: { packets?: unknown; proof?: { height?: bigint } }[]
}

type RuntimeCallProps = { place: RuntimePlace; stop: Stop; message: Message }

function RuntimeCall({ place, stop, message }: RuntimeCallProps): ReactNode {
  const { name, blockNumber = 0n } = stop
  const call = useRead('runtimeCall', [place.key, name, blockNumber], async () => {
    const block = await place.runtime('ismp_queryBlock', blockNumber)
    // A parachain's block brings the hub's header by itself, beside its call.
    const inherent = name.startsWith('HYPERBRIDGE_FINALIZED') ? block?.inherent : undefined
    return (inherent ?? block?.call ?? {}) as Submission
  })
  return (
    <Loaded query={call}>
      {(submission) => (
        <>
          {name === 'HYPERBRIDGE_DELIVERED' && <PathLink message={message} {...submission} />}
          <Value place={place} datum={inferDatum(unfoldCall(submission))} />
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
