import * as v from 'valibot'
import { method, type RpcMethods } from '../../rpc/handler.ts'
import type { IsmpRuntime } from '../runtime.ts'
import { address, batchOf, hash, proof } from '../schemas.ts'
import { accountsOf, claimedFee } from './accounts.ts'
import { accumulateFees } from './accumulate.ts'

const claim = v.object({ commitments: batchOf(hash), sourceProof: proof, receiptProof: proof })

export function feeMethods(runtime: IsmpRuntime): RpcMethods {
  return {
    relayer_queryFees: method({ relayer: address }, ({ relayer }) =>
      accountsOf(runtime.state(), relayer),
    ),
    relayer_queryClaimed: method({ commitment: hash }, ({ commitment }) =>
      claimedFee(runtime.state(), commitment),
    ),
    relayer_accumulateFees: method({ claim }, ({ claim }) =>
      runtime.execute({ name: 'accumulate_fees', ...claim }, (state) =>
        accumulateFees(state, claim),
      ),
    ),
  }
}
