import * as v from 'valibot'
import { type Address, type Hex, stringToHex } from 'viem'
import { method } from '../../rpc/handler.ts'
import { createDispatcher } from '../dispatcher.ts'
import { RefusedError } from '../errors.ts'
import * as schemas from '../schemas.ts'
import type { SignedCalls } from '../signedCalls.ts'
import type { State } from '../state.ts'
import { findAccount, putAccount } from './accounts.ts'

/** The contracts through which a chain pays relayers. */
type Treasury = { hostManager: Address; token: Address }
type Treasuries = ReadonlyMap<string, Treasury>

const moduleId = stringToHex('ISMP-RLYR')

/** The POST has no timeout, so the balance can be cleared at once. */
async function withdrawFees(
  state: State,
  beneficiary: Address,
  stateMachine: string,
  treasury: Treasury | undefined,
): Promise<void> {
  const account = await findAccount(state, beneficiary, stateMachine)
  if (!treasury || !account?.balance)
    throw new RefusedError('NothingToWithdraw', `${beneficiary} has no fees on ${stateMachine}`)
  const amount = account.balance
  const commitment = await createDispatcher(state, moduleId).dispatchPost({
    dest: stateMachine,
    to: treasury.hostManager.toLowerCase() as Hex,
    body: state.config.rules.version.encodeWithdrawal({
      beneficiary,
      amount,
      token: treasury.token,
    }),
    timeout: 0n,
  })
  await putAccount(state, beneficiary, {
    stateMachine,
    balance: 0n,
    withdrawn: account.withdrawn + amount,
    since: state.now,
    lastWithdrawal: { commitment, amount },
  })
  state.emit({ type: 'FeesWithdrawn', commitment, stateMachine, relayer: beneficiary, amount })
}

/** Anyone may sign `withdraw_fees`, for their own balance. */
export function withdrawalCalls(treasuries: Treasuries): SignedCalls {
  return {
    withdraw_fees: (state, input, signer) =>
      method({ args: v.object({ stateMachine: schemas.stateMachine }) }, ({ args }) =>
        withdrawFees(state, signer, args.stateMachine, treasuries.get(args.stateMachine)),
      )([input]),
  }
}
