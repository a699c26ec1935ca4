// The final blocks that a chain holds of others. Each is in the trie; a list kept aside has those
// that raised the latest height, in order, so that the first to meet a target is found by bisection.

import { type Hex, keccak256, stringToHex } from 'viem'
import type {
  BlockTarget,
  StateMachineHeight,
  StateMachineUpdate,
} from '../../../sdk/ismp/hubSchema.ts'
import { meetsTarget } from '../../../sdk/ismp/relay/heights.ts'
import { uint64 } from '../../store/fields.ts'
import { RefusedError } from '../errors.ts'
import { listedUpdateRecord, updateRecord } from '../records.ts'
import { findFirst } from '../search.ts'
import { type State, stateKey } from '../state.ts'
import type { FinalBlock } from './client.ts'

export function heightKey(map: string, { stateMachine, height }: StateMachineHeight): Hex {
  return stateKey(map, keccak256(stringToHex(`${stateMachine}/${height}`)))
}

const commitmentKey = (at: StateMachineHeight): Hex => heightKey('StateCommitments', at)
const listKey = (stateMachine: string, entry: bigint | 'length'): string =>
  `updates/${stateMachine}/${entry}`

async function listLength(state: State, stateMachine: string): Promise<bigint> {
  return (await state.getAside(listKey(stateMachine, 'length'), uint64)) ?? 0n
}

/** `undefined` if it has been vetoed. */
async function listed(
  state: State,
  stateMachine: string,
  index: bigint,
): Promise<StateMachineUpdate | undefined> {
  const entry = await state.getAside(listKey(stateMachine, index), listedUpdateRecord)
  return entry && findCommitment(state, { stateMachine, height: entry.height })
}

export function findCommitment(
  state: State,
  at: StateMachineHeight,
): Promise<StateMachineUpdate | undefined> {
  return state.getRecord(commitmentKey(at), updateRecord)
}

export async function getCommitment(
  state: State,
  at: StateMachineHeight,
): Promise<StateMachineUpdate> {
  const commitment = await findCommitment(state, at)
  if (commitment) return commitment
  throw new RefusedError(
    'StateCommitmentNotFound',
    `height ${at.height} of ${at.stateMachine} is not held`,
  )
}

export async function latestCommitment(
  state: State,
  stateMachine: string,
): Promise<StateMachineUpdate | undefined> {
  for (let index = (await listLength(state, stateMachine)) - 1n; index >= 0n; index--) {
    const update = await listed(state, stateMachine, index)
    if (update) return update
  }
  return undefined
}

export async function firstCommitment(
  state: State,
  stateMachine: string,
  target: BlockTarget,
): Promise<StateMachineUpdate | undefined> {
  const length = await listLength(state, stateMachine)
  const start = await findFirst(length, async (index) => {
    const entry = await state.getAside(listKey(stateMachine, index), listedUpdateRecord)
    return !!entry && meetsTarget(entry, target)
  })
  for (let index = start; index < length; index++) {
    const update = await listed(state, stateMachine, index)
    if (update && meetsTarget(update, target)) return update
  }
  return undefined
}

export async function storeCommitment(
  state: State,
  stateMachine: string,
  { height, blockHash, timestamp, stateRoot }: FinalBlock,
): Promise<void> {
  const latest = await latestCommitment(state, stateMachine)
  const update = {
    height,
    blockHash,
    timestamp,
    stateRoot,
    updateTime: state.now,
    ...state.evidence,
  }
  await state.setRecord(commitmentKey({ stateMachine, height }), update)
  state.emit({ type: 'StateMachineUpdated', stateMachine, height, blockHash })
  if (latest && height < latest.height) return

  const length = await listLength(state, stateMachine)
  state.setAside(listKey(stateMachine, length), { height, timestamp })
  state.setAside(listKey(stateMachine, 'length'), length + 1n)
}

export async function eraseCommitment(state: State, at: StateMachineHeight): Promise<void> {
  await state.set(commitmentKey(at), '0x')
  // A false height may be far ahead, and must not stay in the way of the true ones that follow.
  let length = await listLength(state, at.stateMachine)
  while (length > 0n && !(await listed(state, at.stateMachine, length - 1n))) length--
  state.setAside(listKey(at.stateMachine, 'length'), length)
}
