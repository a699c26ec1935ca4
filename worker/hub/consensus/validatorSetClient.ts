import type { Address, Hash, Hex } from 'viem'
import { recoverSigner } from '../../utils/recover.ts'
import type { ConsensusClient, FinalBlock, StateMachineClient } from './client.ts'
import {
  decodeFinalityProof,
  decodeSignedHeader,
  decodeTrustedState,
  encodeTrustedState,
  handoverDigest,
  headerDigest,
  type SignedHeader,
  type TrustedState,
} from './votes.ts'

/** Who made a signature. It throws if no one did. */
type FindSigner = (hash: Hash, signature: Hex) => Address

const findValidator: FindSigner = (hash, signature) => {
  if (!/1[bc]$/.test(signature)) throw new Error('a signature does not end in 27 or 28')
  return recoverSigner(hash, signature)
}

/** Signatures come in the set's order, so that none counts twice. */
async function verifyVote(
  { validators }: TrustedState,
  hash: Hash,
  signatures: readonly Hex[],
  findSigner: FindSigner,
): Promise<void> {
  if (signatures.length * 3 <= validators.length * 2)
    throw new Error(`${signatures.length} of ${validators.length} validators are too few`)
  let next = 0
  for (const signature of signatures) {
    const signer = findSigner(hash, signature)
    next = validators.indexOf(signer, next) + 1
    if (next === 0) throw new Error(`${signer} is not a validator, or signs out of order`)
  }
}

/** Follows one chain by the signatures of more than two thirds of a validator set that rotates. */
export function createValidatorSetClient(
  chain: StateMachineClient,
  findSigner: FindSigner = findValidator,
): ConsensusClient {
  async function verifyHeader(
    state: TrustedState,
    { header, signatures }: SignedHeader,
  ): Promise<FinalBlock> {
    await verifyVote(state, headerDigest(state, header), signatures, findSigner)
    return chain.decodeHeader(header)
  }

  return {
    async verifyConsensus(trustedState, proof) {
      let state = decodeTrustedState(trustedState)
      const { handovers, signed } = decodeFinalityProof(proof)
      for (const { validators, signatures } of handovers) {
        await verifyVote(state, handoverDigest(state, validators), signatures, findSigner)
        state = { ...state, setId: state.setId + 1n, validators }
      }
      const block = await verifyHeader(state, signed)
      if (block.height <= state.latestHeight)
        throw new Error(`height ${block.height} is not above ${state.latestHeight}`)
      return {
        state: encodeTrustedState({ ...state, latestHeight: block.height }),
        blocks: [{ ...block, stateMachine: state.stateMachine }],
      }
    },

    async verifyFraudProof(trustedState, first, second) {
      const state = decodeTrustedState(trustedState)
      const a = await verifyHeader(state, decodeSignedHeader(first))
      const b = await verifyHeader(state, decodeSignedHeader(second))
      if (a.height !== b.height || a.blockHash === b.blockHash)
        throw new Error('the headers do not conflict')
    },

    stateMachineClient: () => chain,
  }
}
