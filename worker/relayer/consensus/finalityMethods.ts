import * as v from 'valibot'
import type { Hex } from 'viem'
import { relayStateMachine } from '../../hub/consensus/grandpaClient.ts'
import { decodeTrustedState } from '../../hub/consensus/votes.ts'
import { hubStateMachine } from '../../hub/hub.ts'
import { checkRange } from '../../hub/rpc.ts'
import { blockTarget, bytes, stateMachine, uint64 } from '../../hub/schemas.ts'
import { RpcError, rpcErrorCodes } from '../../rpc/errors.ts'
import { method, type RpcMethods } from '../../rpc/handler.ts'
import type { RelayChain } from './relayChain.ts'
import type { Validators } from './validators.ts'

const trustedState = v.pipe(
  bytes,
  v.rawTransform(({ dataset, addIssue, NEVER }) => {
    try {
      return decodeTrustedState(dataset.value)
    } catch {
      addIssue({ message: 'expected the consensus state of a host or of the hub' })
      return NEVER
    }
  }),
)

export function getValidators(sets: readonly Validators[], stateMachine: string): Validators {
  const validators = sets.find((set) => set.stateMachine === stateMachine)
  if (validators) return validators
  throw new RpcError(
    rpcErrorCodes.invalidInput,
    `No validators of ${stateMachine.slice(0, 40)} run here.`,
  )
}

/** Serves what a real chain's nodes would: its finality proofs, to anyone who wants to relay them. */
export function finalityMethods(sets: readonly Validators[], relayChain?: RelayChain): RpcMethods {
  const validatorsOf = (stateMachine: string): Validators => getValidators(sets, stateMachine)
  return {
    consensus_proveFinality: method(
      { trustedState, target: blockTarget, parachain: v.optional(stateMachine, hubStateMachine) },
      async ({ trustedState, target, parachain }) =>
        relayChain && trustedState.stateMachine === relayStateMachine
          ? relayChain.prove(trustedState, parachain, target)
          : (await validatorsOf(trustedState.stateMachine).prove(trustedState, target))?.proof,
    ),
    consensus_querySignedHeader: method(
      { trustedState, height: uint64 },
      ({ trustedState, height }) =>
        validatorsOf(trustedState.stateMachine).signedHeader(trustedState, height),
    ),
    consensus_queryHeaders: method(
      { stateMachine, from: uint64, to: uint64 },
      async ({ stateMachine, from, to }) => {
        checkRange(to, from)
        const source = relayChain?.sourceOf(stateMachine) ?? validatorsOf(stateMachine).source
        if (from > (await source.finalHeight()))
          throw new RpcError(
            rpcErrorCodes.invalidInput,
            `Block ${from} of ${stateMachine} is not final.`,
          )
        const headers: Hex[] = []
        for (let height = from; height >= to; height--) headers.push(await source.header(height))
        return headers
      },
    ),
  }
}
