import * as v from 'valibot'
import type { Address } from 'viem'
import type { StateMachineHeight } from '../../../sdk/ismp/hubSchema.ts'
import * as field from '../../store/fields.ts'
import { RefusedError } from '../errors.ts'
import {
  address,
  batchOf,
  bytes,
  consensusStateId,
  stateMachine,
  stateMachineHeight,
  uint64,
} from '../schemas.ts'
import { adminCall, type SignedCalls, signedCall } from '../signedCalls.ts'
import type { State } from '../state.ts'
import { eraseCommitment, getCommitment, heightKey } from './commitments.ts'
import {
  clientOf,
  findConsensus,
  findStateMachine,
  getConsensus,
  getStateMachine,
  putConsensus,
  putStateMachine,
  statusOf,
} from './registry.ts'

const newClientSchema = v.object({
  consensusStateId,
  clientId: v.string(),
  consensusState: bytes,
  unbondingPeriod: uint64,
  stateMachines: batchOf(
    v.object({ stateMachine, challengePeriod: uint64, host: v.optional(address) }),
  ),
})

const periodsSchema = v.object({
  consensusStateId,
  unbondingPeriod: v.optional(uint64),
  challengePeriods: v.optional(v.array(v.object({ stateMachine, challengePeriod: uint64 })), []),
})

export type NewConsensusClient = v.InferOutput<typeof newClientSchema>

/** Starts a client from a trusted state. It may take the place of one that is frozen or expired. */
export async function createConsensusClient(
  state: State,
  client: NewConsensusClient,
): Promise<void> {
  const { consensusStateId, stateMachines, ...settings } = client
  clientOf(state, client)
  const existing = await findConsensus(state, consensusStateId)
  if (existing && statusOf(state, existing) === 'active')
    throw new RefusedError('DuplicateConsensusClient', `${consensusStateId} is in use`)
  await putConsensus(state, consensusStateId, {
    ...settings,
    updateTime: state.now,
    isFrozen: false,
  })

  for (const { stateMachine, ...record } of stateMachines) {
    const followedBy = (await findStateMachine(state, stateMachine))?.consensusStateId
    if (followedBy && followedBy !== consensusStateId)
      throw new RefusedError(
        'DuplicateConsensusClient',
        `${followedBy} follows ${stateMachine} already`,
      )
    await putStateMachine(state, stateMachine, { consensusStateId, ...record })
  }
  state.emit({ type: 'ConsensusClientCreated', consensusStateId })
}

async function updatePeriods(
  state: State,
  periods: v.InferOutput<typeof periodsSchema>,
): Promise<void> {
  const record = await getConsensus(state, periods.consensusStateId)
  const { unbondingPeriod = record.unbondingPeriod } = periods
  await putConsensus(state, periods.consensusStateId, { ...record, unbondingPeriod })
  for (const { stateMachine, challengePeriod } of periods.challengePeriods)
    await putStateMachine(state, stateMachine, {
      ...(await getStateMachine(state, stateMachine)),
      challengePeriod,
    })
  state.emit({ type: 'ConsensusPeriodsUpdated', consensusStateId: periods.consensusStateId })
}

async function veto(state: State, at: StateMachineHeight, fisherman: Address): Promise<void> {
  await getCommitment(state, at)
  const key = heightKey('Vetoes', at)
  const earlier = (await state.getRecord(key, v.array(field.address))) ?? []
  if (earlier.includes(fisherman))
    throw new RefusedError('DuplicateVeto', `${fisherman} has vetoed this already`)

  const fishermen = [...earlier, fisherman]
  if (fishermen.length < state.config.rules.vetoesNeeded) {
    await state.setRecord(key, fishermen)
    state.emit({ type: 'VetoNoted', ...at, fisherman })
    return
  }
  await state.set(key, '0x')
  await eraseCommitment(state, at)
  state.emit({ type: 'StateCommitmentVetoed', ...at, fishermen })
}

export const consensusCalls: SignedCalls = {
  create_consensus_client: adminCall(newClientSchema, createConsensusClient),
  update_consensus_state: adminCall(periodsSchema, updatePeriods),
  veto_state_commitment: signedCall(({ fishermen }) => fishermen, stateMachineHeight, veto),
}
