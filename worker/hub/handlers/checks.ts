import { size } from 'viem'
import type { StateProof } from '../../../sdk/ismp/hubSchema.ts'
import { findEvmFault, hasTimedOut, requestOf, routeOf } from '../../../sdk/ismp/packet.ts'
import { parseStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import type { SentPacket } from '../../../sdk/ismp/types.ts'
import type { ProvenState, StateMachineClient } from '../consensus/client.ts'
import { getCommitment } from '../consensus/commitments.ts'
import {
  clientOf,
  findStateMachine,
  getStateMachine,
  getUnfrozenConsensus,
} from '../consensus/registry.ts'
import { RefusedError, refuseOnError } from '../errors.ts'
import { canBypassHub, sentKey } from '../ledger.ts'
import type { State } from '../state.ts'

export type OpenedProof = { client: StateMachineClient; proven: ProvenState; timestamp: bigint }

/** The client is known and not frozen, and the height is held and past its challenge period. */
export async function openProof(state: State, proof: StateProof): Promise<OpenedProof> {
  const { consensusStateId, challengePeriod, host } = await getStateMachine(
    state,
    proof.stateMachine,
  )
  const consensus = await getUnfrozenConsensus(state, consensusStateId)
  const { stateRoot, timestamp, updateTime } = await getCommitment(state, proof)
  if (challengePeriod !== 0n && state.now - updateTime <= challengePeriod)
    throw new RefusedError(
      'ChallengePeriodNotElapsed',
      `height ${proof.height} of ${proof.stateMachine} can be vetoed until ${updateTime + challengePeriod}`,
    )
  const client = clientOf(state, consensus).stateMachineClient(proof.stateMachine)
  return { client, proven: { stateRoot, nodes: proof.nodes, host }, timestamp }
}

/** A proof about `subject` comes from that chain, or from the proxy if we do not follow that chain. */
export async function requireWitness(
  state: State,
  proof: StateProof,
  subject: string,
): Promise<void> {
  if (proof.stateMachine === subject) return
  if (proof.stateMachine === state.config.proxy && !(await findStateMachine(state, subject))) return
  throw new RefusedError('WrongProofSource', `${proof.stateMachine} cannot speak for ${subject}`)
}

/** Only the hub answers GETs, so only it can say whether it has. */
export function requireProxy({ config }: State, proof: StateProof): void {
  if (proof.stateMachine !== config.proxy)
    throw new RefusedError('WrongProofSource', `${proof.stateMachine} answers no GET requests`)
}

/** Version 1 hashes fields without their lengths. This leaves only the cut that the sender made. */
function findFault(request: SentPacket): string | undefined {
  const route = routeOf(request)
  const [source, dest] = [parseStateMachineId(route.source), parseStateMachineId(route.dest)]
  if (!source || !dest) return 'a state machine id is not well formed'
  // A nonce that opens with a zero byte cannot hold the last digit of a longer `dest`.
  if (request.request.nonce >= 2n ** 56n) return 'its nonce is too large'
  if (source.type === 'evm' && size(request.request.from) !== 20)
    return 'its sender is not 20 bytes long'
  return dest.type === 'evm' ? findEvmFault(request) : undefined
}

/** What holds for every incoming packet: it is well formed, new, and in time. */
export async function requireFresh(state: State, packets: readonly SentPacket[]): Promise<void> {
  const { version } = state.config.rules
  const receipts = new Set<string>()
  for (const packet of packets) {
    const id = await refuseOnError('MalformedMessage', () => version.commitment(packet))
    const fault = findFault(requestOf(packet)) ?? version.findFault(packet.request)
    if (fault) throw new RefusedError('MalformedMessage', `${id} is refused because ${fault}`)
    // Responses to one request share a receipt, and an earlier one may have timed out without the hub.
    const isOptionalHop = state.config.forwards && canBypassHub(state, packet)
    const key = isOptionalHop ? sentKey(state, packet) : version.hubReceiptKey(packet)
    if (receipts.has(key) || (await state.get(key)))
      throw new RefusedError('DuplicateMessage', `${id} has been received already`)
    receipts.add(key)
    if (hasTimedOut(packet, state.now))
      throw new RefusedError('MessageTimedOut', `${id} is past its deadline`)
  }
}
