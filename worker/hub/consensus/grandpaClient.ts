import { encodeAbiParameters, type Hex, parseAbiParameters, stringToHex } from 'viem'
import type { IsmpVersion } from '../../../sdk/ismp/version.ts'
import { stateKey } from '../state.ts'
import { findAuthority } from './authorities.ts'
import { decodeCanonical } from './canonicalAbi.ts'
import type { ConsensusClient } from './client.ts'
import { createRuntimeStateMachine } from './runtimeStateMachine.ts'
import { createValidatorSetClient } from './validatorSetClient.ts'
import { decodeTrustedState } from './votes.ts'

export const grandpaClientId = 'GRNP'

/** The simulated relay chain. The hub is one of its parachains. */
export const relayStateMachine = 'KUSAMA-0'
export const relayConsensusId = stringToHex('KSM0')

/** A final block of the relay chain, and a proof of the parachains' headers in its state. */
type RelayProof = { finality: Hex; parachains: readonly string[]; nodes: readonly Hex[] }

const relayProofAbi = parseAbiParameters('(bytes finality, string[] parachains, bytes[] nodes)')

export function encodeRelayProof(proof: RelayProof): Hex {
  return encodeAbiParameters(relayProofAbi, [proof])
}

/** Where the relay chain keeps a parachain's latest header. */
export function headKey(parachain: string): Hex {
  return stateKey('Heads', stringToHex(parachain))
}

/** Follows a solochain by its authorities' Ed25519 signatures, or parachains by the relay chain's. */
export function createGrandpaClient(version: IsmpVersion): ConsensusClient {
  const chain = createRuntimeStateMachine(version)
  const authorities = createValidatorSetClient(chain, findAuthority)
  return {
    ...authorities,
    async verifyConsensus(trustedState, proof) {
      if (decodeTrustedState(trustedState).stateMachine !== relayStateMachine)
        return authorities.verifyConsensus(trustedState, proof)

      const [{ finality, parachains, nodes }] = decodeCanonical(relayProofAbi, proof)
      const {
        state,
        blocks: [relayBlock],
      } = await authorities.verifyConsensus(trustedState, finality)
      if (!relayBlock) throw new Error('it finalizes no block of the relay chain')
      const proven = { stateRoot: relayBlock.stateRoot, nodes, host: undefined }
      const headers = await chain.readState(proven, parachains.map(headKey))
      const blocks = parachains.map((stateMachine, index) => ({
        ...chain.decodeHeader(headers[index] ?? '0x'),
        stateMachine,
      }))
      return { state, blocks }
    },
  }
}
