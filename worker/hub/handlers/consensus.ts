import type { HubMessage } from '../../../sdk/ismp/hubSchema.ts'
import {
  findCommitment,
  getCommitment,
  latestCommitment,
  storeCommitment,
} from '../consensus/commitments.ts'
import {
  clientOf,
  findStateMachine,
  getStateMachine,
  getUnfrozenConsensus,
  putConsensus,
  statusOf,
} from '../consensus/registry.ts'
import { RefusedError, refuseOnError } from '../errors.ts'
import type { State } from '../state.ts'

export type MessageOf<type extends HubMessage['type']> = Extract<HubMessage, { type: type }>

export async function handleConsensus(
  state: State,
  { consensusStateId, proof }: MessageOf<'consensus'>,
): Promise<void> {
  const record = await getUnfrozenConsensus(state, consensusStateId)
  if (statusOf(state, record) === 'expired')
    throw new RefusedError(
      'ConsensusClientExpired',
      `${consensusStateId} had no update for its unbonding period`,
    )
  const { state: consensusState, blocks } = await refuseOnError('InvalidConsensusProof', () =>
    clientOf(state, record).verifyConsensus(record.consensusState, proof),
  )
  await putConsensus(state, consensusStateId, { ...record, consensusState, updateTime: state.now })

  let isListed = false
  for (const block of blocks.toSorted((a, b) => Number(a.height - b.height))) {
    // A client speaks only for the state machines that were listed under it.
    if ((await findStateMachine(state, block.stateMachine))?.consensusStateId !== consensusStateId)
      continue
    isListed = true
    const latest = await latestCommitment(state, block.stateMachine)
    if (!latest || block.height > latest.height)
      await storeCommitment(state, block.stateMachine, block)
  }
  if (!isListed)
    throw new RefusedError('UnknownConsensusClient', 'the proof is of no chain that is listed here')
}

/** An ancestor of a final block is final. It gets a challenge period of its own. */
export async function handleAncestry(
  state: State,
  { stateMachine, headers }: MessageOf<'ancestry'>,
): Promise<void> {
  const { consensusStateId } = await getStateMachine(state, stateMachine)
  const client = clientOf(state, await getUnfrozenConsensus(state, consensusStateId))
  const chain = client.stateMachineClient(stateMachine)
  const blocks = await refuseOnError('InvalidAncestry', () =>
    headers.map((header) => chain.decodeHeader(header)),
  )
  const [anchor, oldest] = [blocks[0], blocks.at(-1)]
  if (!anchor || !oldest) throw new RefusedError('InvalidAncestry', 'there are no headers')

  let expected = (await getCommitment(state, { stateMachine, height: anchor.height })).blockHash
  for (const { height, blockHash, parentHash } of blocks) {
    if (blockHash !== expected)
      throw new RefusedError(
        'InvalidAncestry',
        `the header at height ${height} is not on the final chain`,
      )
    expected = parentHash
  }
  if (await findCommitment(state, { stateMachine, height: oldest.height }))
    throw new RefusedError('InvalidAncestry', `height ${oldest.height} is held already`)
  await storeCommitment(state, stateMachine, oldest)
}

export async function handleFraudProof(
  state: State,
  { consensusStateId, first, second }: MessageOf<'fraudProof'>,
): Promise<void> {
  const record = await getUnfrozenConsensus(state, consensusStateId)
  await refuseOnError('InvalidFraudProof', () =>
    clientOf(state, record).verifyFraudProof(record.consensusState, first, second),
  )
  await putConsensus(state, consensusStateId, { ...record, isFrozen: true })
  state.emit({ type: 'ConsensusClientFrozen', consensusStateId })
}
