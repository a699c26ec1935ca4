import type { FollowedStateMachine } from '../../../sdk/ismp/hubSchema.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import { fromWire } from '../../../sdk/ismp/wire.ts'
import { decodeTrustedState, type TrustedState } from '../../hub/consensus/votes.ts'
import * as field from '../../store/fields.ts'
import { damagedRecord, readRecord } from '../../store/records.ts'
import { systemAccount } from '../accounts.ts'
import { validatorKeys } from '../ismp/roles.ts'
import type { Runtime } from '../runtime.ts'

/** Validators who forgot a rotation that the hub has seen could never prove another block to it. */
export async function checkValidatorSets({ store, nodes, protocols }: Runtime): Promise<void> {
  for (const stateMachine of [...nodes.keys()].map(toStateMachineId)) {
    const query = { method: 'ismp_queryStateMachine', params: [stateMachine] }
    const followed = fromWire<FollowedStateMachine | null>(await protocols.ismp.hub(query))
    const trusted = followed && trustedStateOf(followed)
    if (!trusted) continue
    const key = `data/ismp/validators/${stateMachine}/setId`
    if (trusted.setId <= ((await readRecord(store, key, field.uint64)) ?? 0n)) continue
    // The admin may have made the hub trust other validators altogether.
    const [ours] = validatorKeys(stateMachine, systemAccount)(trusted.setId)
    if (ours?.address === trusted.validators[0])
      throw damagedRecord(store, key, 'is behind the set that the hub trusts')
  }
}

/** The admin can start a client from any bytes. */
function trustedStateOf({ consensusState }: FollowedStateMachine): TrustedState | undefined {
  try {
    return decodeTrustedState(consensusState)
  } catch {
    return undefined
  }
}
