import type { ValidatorKeys } from '../../relayer/consensus/validators.ts'
import { systemAccount } from '../accounts.ts'

// Each is the name of a relayer, and the role of its system account.
export const messageRelayerRole = 'ismp'
export const consensusRelayerRole = 'ismp-consensus'
export const hostFishermanRole = 'ismp-host-fisherman'
/** It takes two to veto on the hub. */
export const hubFishermanRoles = ['ismp-hub-fisherman-1', 'ismp-hub-fisherman-2'] as const

const setSize = 4

export function validatorKeys(stateMachine: string): ValidatorKeys {
  return (setId) =>
    Array.from({ length: setSize }, (_, seat) =>
      systemAccount(`validator.${stateMachine}.${setId}.${seat}`),
    )
}
