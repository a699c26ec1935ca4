// The encodings that validators sign and clients check. ValidatorSetClient.sol has the same ones.
import {
  type Address,
  encodeAbiParameters,
  type Hash,
  type Hex,
  keccak256,
  parseAbiParameters,
} from 'viem'
import { decodeCanonical } from './canonicalAbi.ts'

export type TrustedState = {
  stateMachine: string
  setId: bigint
  validators: readonly Address[]
  latestHeight: bigint
}

/** A set's signed word on who follows it. */
export type Handover = { validators: readonly Address[]; signatures: readonly Hex[] }
export type SignedHeader = { header: Hex; signatures: readonly Hex[] }
/** The handovers lead from the trusted set to the one that signed the header. */
type FinalityProof = { handovers: readonly Handover[]; signed: SignedHeader }

const stateAbi = parseAbiParameters(
  '(string stateMachine, uint256 setId, address[] validators, uint256 latestHeight)',
)
const proofAbi = parseAbiParameters(
  '(address[] validators, bytes[] signatures)[], (bytes header, bytes[] signatures)',
)
const signedHeaderAbi = [proofAbi[1]] as const
const voteAbi = parseAbiParameters('string, string, uint256, bytes32')

type Electorate = Pick<TrustedState, 'stateMachine' | 'setId'>

function voteDigest(topic: string, { stateMachine, setId }: Electorate, subject: Hex): Hash {
  return keccak256(encodeAbiParameters(voteAbi, [topic, stateMachine, setId, keccak256(subject)]))
}

export function headerDigest(set: Electorate, header: Hex): Hash {
  return voteDigest('crossyard.finality', set, header)
}

export function handoverDigest(set: Electorate, next: readonly Address[]): Hash {
  return voteDigest('crossyard.handover', set, encodeAbiParameters([{ type: 'address[]' }], [next]))
}

export function encodeTrustedState(state: TrustedState): Hex {
  return encodeAbiParameters(stateAbi, [state])
}

export function decodeTrustedState(state: Hex): TrustedState {
  return decodeCanonical(stateAbi, state)[0]
}

export function encodeFinalityProof({ handovers, signed }: FinalityProof): Hex {
  return encodeAbiParameters(proofAbi, [handovers, signed])
}

export function decodeFinalityProof(proof: Hex): FinalityProof {
  const [handovers, signed] = decodeCanonical(proofAbi, proof)
  return { handovers, signed }
}

export function encodeSignedHeader(signed: SignedHeader): Hex {
  return encodeAbiParameters(signedHeaderAbi, [signed])
}

export function decodeSignedHeader(signed: Hex): SignedHeader {
  return decodeCanonical(signedHeaderAbi, signed)[0]
}
