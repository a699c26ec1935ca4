import type { Hex } from 'viem'
import { hubStateMachine } from '../../hub/hub.ts'
import { trustedStateOf, type ValidatorKeys } from '../../relayer/consensus/validators.ts'
import type { Keyring } from '../protocol.ts'

// Each is the name of a relayer, and the role of its key.
export const messageRelayerRole = 'ismp'
export const consensusRelayerRole = 'ismp-consensus'
export const hostFishermanRole = 'ismp-host-fisherman'
/** It takes two to veto on the hub. */
export const hubFishermanRoles = ['ismp-hub-fisherman-1', 'ismp-hub-fisherman-2'] as const

const setSize = 4

export function validatorKeys(stateMachine: string, keys: Keyring): ValidatorKeys {
  return (setId) =>
    Array.from({ length: setSize }, (_, seat) => keys(`validator.${stateMachine}.${setId}.${seat}`))
}

/** The state from which a new client of a chain, or of the hub, starts. */
export function initialConsensusState(stateMachine: string, keys: Keyring): Hex {
  // Hosts store no height below 2.
  const latestHeight = stateMachine === hubStateMachine ? 1n : 0n
  return trustedStateOf(stateMachine, validatorKeys(stateMachine, keys), 0n, latestHeight)
}
