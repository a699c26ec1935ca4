import * as v from 'valibot'
import { type Address, type Hex, isAddressEqual, recoverMessageAddress } from 'viem'
import { method } from '../rpc/handler.ts'
import { uint64 } from '../store/fields.ts'
import type { RuntimeConfig } from './config.ts'
import { RefusedError, refuseOnError } from './errors.ts'
import * as schemas from './schemas.ts'
import { type State, stateKey } from './state.ts'

type SignedCall = (state: State, args: unknown, signer: Address) => Promise<unknown>
export type SignedCalls = Readonly<Record<string, SignedCall>>

const envelopeSchema = v.object({
  stateMachine: v.string(),
  nonce: schemas.uint64,
  call: v.string(),
  args: v.unknown(),
})

/** Defines a call that any account may make. */
export function openCall<args>(
  schema: v.GenericSchema<unknown, args>,
  run: (state: State, args: args, signer: Address) => Promise<unknown>,
): SignedCall {
  return (state, input, signer) =>
    method({ args: schema }, ({ args }) => run(state, args, signer))([input])
}

/** Defines a call that only the accounts that `allowed` names may make. */
export function signedCall<args>(
  allowed: (config: RuntimeConfig) => readonly Address[],
  schema: v.GenericSchema<unknown, args>,
  run: (state: State, args: args, signer: Address) => Promise<unknown>,
): SignedCall {
  return async (state, input, signer) => {
    if (!allowed(state.config).some((account) => isAddressEqual(account, signer)))
      throw new RefusedError('BadOrigin', `${signer} may not make this call`)
    return openCall(schema, run)(state, input, signer)
  }
}

export function adminCall<args>(
  schema: v.GenericSchema<unknown, args>,
  run: (state: State, args: args) => Promise<unknown>,
): SignedCall {
  return signedCall(({ admin }) => [admin], schema, run)
}

export async function nonceOf(state: State, account: Address): Promise<bigint> {
  return (await state.getRecord(stateKey('AccountNonces', account), uint64)) ?? 0n
}

/** The payload names the chain and a nonce, so that it cannot be replayed. */
export async function runSignedCall(
  state: State,
  calls: SignedCalls,
  payload: string,
  signature: Hex,
): Promise<void> {
  const { stateMachine, nonce, call, args } = await refuseOnError('UnknownCall', () =>
    v.parse(envelopeSchema, JSON.parse(payload)),
  )
  const signer = await refuseOnError('BadOrigin', () =>
    recoverMessageAddress({ message: payload, signature }),
  )
  if (stateMachine !== state.config.stateMachine)
    throw new RefusedError('BadOrigin', 'the call was signed for another chain')
  const run = Object.hasOwn(calls, call) ? calls[call] : undefined
  if (!run)
    throw new RefusedError('UnknownCall', `expected one of ${Object.keys(calls).join(', ')}`)
  const expected = await nonceOf(state, signer)
  if (nonce !== expected)
    throw new RefusedError('BadNonce', `the next nonce of ${signer} is ${expected}`)
  await state.setRecord(stateKey('AccountNonces', signer), nonce + 1n)
  await run(state, args, signer)
}
