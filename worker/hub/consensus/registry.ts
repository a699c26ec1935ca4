// The consensus clients that a chain runs, and the state machines that they follow.
import type { InferOutput } from 'valibot'
import { type Hex, keccak256, stringToHex } from 'viem'
import type { FollowedStateMachine } from '../../../sdk/ismp/hubSchema.ts'
import { RefusedError } from '../errors.ts'
import { consensusRecord, stateMachineRecord } from '../records.ts'
import { type State, stateKey } from '../state.ts'
import type { ConsensusClient } from './client.ts'

type ConsensusRecord = InferOutput<typeof consensusRecord>
type StateMachineRecord = InferOutput<typeof stateMachineRecord>

const consensusKey = (id: Hex): Hex => stateKey('ConsensusStates', id)
const stateMachineKey = (id: string): Hex => stateKey('StateMachines', keccak256(stringToHex(id)))

export function findConsensus(state: State, id: Hex): Promise<ConsensusRecord | undefined> {
  return state.getRecord(consensusKey(id), consensusRecord)
}

export async function getConsensus(state: State, id: Hex): Promise<ConsensusRecord> {
  const record = await findConsensus(state, id)
  if (!record) throw new RefusedError('UnknownConsensusClient', `there is no consensus state ${id}`)
  return record
}

export async function getUnfrozenConsensus(state: State, id: Hex): Promise<ConsensusRecord> {
  const record = await getConsensus(state, id)
  if (record.isFrozen)
    throw new RefusedError('ConsensusClientFrozen', `a fraud proof has frozen ${id}`)
  return record
}

export function putConsensus(state: State, id: Hex, record: ConsensusRecord): Promise<void> {
  return state.setRecord(consensusKey(id), record)
}

export function statusOf({ now }: State, record: ConsensusRecord): FollowedStateMachine['status'] {
  if (record.isFrozen) return 'frozen'
  return now - record.updateTime >= record.unbondingPeriod ? 'expired' : 'active'
}

export function clientOf({ config }: State, { clientId }: { clientId: string }): ConsensusClient {
  const client =
    Object.hasOwn(config.consensusClients, clientId) && config.consensusClients[clientId]
  if (!client)
    throw new RefusedError('UnknownConsensusClient', `there is no kind of client ${clientId}`)
  return client
}

export function findStateMachine(
  state: State,
  id: string,
): Promise<StateMachineRecord | undefined> {
  return state.getRecord(stateMachineKey(id), stateMachineRecord)
}

export async function getStateMachine(state: State, id: string): Promise<StateMachineRecord> {
  const record = await findStateMachine(state, id)
  if (!record) throw new RefusedError('UnknownConsensusClient', `no client follows ${id}`)
  return record
}

export function putStateMachine(
  state: State,
  id: string,
  record: StateMachineRecord,
): Promise<void> {
  return state.setRecord(stateMachineKey(id), record)
}

export function removeStateMachine(state: State, id: string): Promise<void> {
  return state.set(stateMachineKey(id), '0x')
}
