// Which other chains a chain takes proofs from.
import * as v from 'valibot'
import { type Hex, stringToHex } from 'viem'
import { parseStateMachineId, toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import { relayConsensusId } from '../consensus/grandpaClient.ts'
import {
  findStateMachine,
  getConsensus,
  getStateMachine,
  putStateMachine,
  removeStateMachine,
} from '../consensus/registry.ts'
import { RefusedError } from '../errors.ts'
import { batchOf, stateMachine, uint64 } from '../schemas.ts'
import { adminCall, type SignedCalls } from '../signedCalls.ts'
import type { State } from '../state.ts'

/** A solochain's consensus state goes by its four characters. Parachains share the relay chain's. */
export function consensusIdOf(stateMachine: string): Hex {
  const parsed = parseStateMachineId(stateMachine)
  if (parsed?.type === 'substrate') return stringToHex(parsed.id)
  if (parsed?.type === 'kusama') return relayConsensusId
  throw new RefusedError('UnknownConsensusClient', `${stateMachine} is no parachain or solochain`)
}

export async function list(
  state: State,
  ids: readonly string[],
  challengePeriod: bigint,
): Promise<void> {
  for (const id of ids) {
    if (id === state.config.stateMachine || (await findStateMachine(state, id)))
      throw new RefusedError(
        'DuplicateConsensusClient',
        `${id} is this chain, or is listed already`,
      )
    const consensusStateId = consensusIdOf(id)
    await getConsensus(state, consensusStateId)
    await putStateMachine(state, id, { consensusStateId, challengePeriod })
    state.emit({ type: 'StateMachineAdded', stateMachine: id })
  }
}

async function unlist(state: State, ids: readonly string[]): Promise<void> {
  for (const id of ids) {
    await getStateMachine(state, id)
    await removeStateMachine(state, id)
    state.emit({ type: 'StateMachineRemoved', stateMachine: id })
  }
}

const challengePeriod = v.optional(uint64, 0)
const stateMachines = batchOf(stateMachine)
const paraIds = batchOf(
  v.pipe(
    uint64,
    v.maxValue(2n ** 32n - 1n),
    v.transform((id) => toStateMachineId({ type: 'kusama', id: Number(id) })),
  ),
)

export const parachainCalls: SignedCalls = {
  add_parachain: adminCall(v.object({ paraIds, challengePeriod }), (state, args) =>
    list(state, args.paraIds, args.challengePeriod),
  ),
  remove_parachain: adminCall(v.object({ paraIds }), (state, args) => unlist(state, args.paraIds)),
}

export const solochainCalls: SignedCalls = {
  add_state_machines: adminCall(v.object({ stateMachines, challengePeriod }), (state, args) =>
    list(state, args.stateMachines, args.challengePeriod),
  ),
  remove_state_machines: adminCall(v.object({ stateMachines }), (state, args) =>
    unlist(state, args.stateMachines),
  ),
}
