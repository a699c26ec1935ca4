import type { KZG } from '@ethereumjs/util'
import { bls12_381 } from '@noble/curves/bls12-381.js'

/** [τ]₂ of Ethereum's KZG ceremony: all of the trusted setup that checking a proof needs. */
const tauG2 =
  'b5bfd7dd8cdeb128843bc287230af38926187075cbfbefa81009a2ce615ac53d2914e5870cb452d2afaaab24f3499f72' +
  '185cbfee53492714734429b7b38608e23926c911cceceac9a36851477ba4c60b087041de621000edc98edada20c1def2'

/** Checks e(C − y·G₁, G₂) = e(π, [τ]₂ − z·G₂), as in EIP-4844. Malformed input is a bad proof. */
function verifyProof(commitment: string, z: string, y: string, proof: string): boolean {
  const { G1, G2, fields } = bls12_381
  try {
    // Copies, since the first use of `BASE` itself builds a large table.
    const value = G1.Point.fromAffine(G1.Point.BASE.toAffine()).multiplyUnsafe(BigInt(y))
    const point = G2.Point.fromAffine(G2.Point.BASE.toAffine()).multiplyUnsafe(BigInt(z))
    const pairs = [
      { g1: value.subtract(G1.Point.fromHex(commitment.slice(2))), g2: G2.Point.BASE },
      { g1: G1.Point.fromHex(proof.slice(2)), g2: G2.Point.fromHex(tauG2).subtract(point) },
    ].filter(({ g1 }) => !g1.is0())
    return pairs.length === 0 || fields.Fp12.eql(bls12_381.pairingBatch(pairs), fields.Fp12.ONE)
  } catch {
    return false
  }
}

function needsBlobs(): never {
  throw new Error('This chain does not handle the contents of blobs.')
}

/** Enough for the point evaluation precompile, and for blob transactions in imported blocks. */
export const kzg: KZG = {
  verifyProof,
  blobToKzgCommitment: needsBlobs,
  computeBlobProof: needsBlobs,
  verifyBlobProofBatch: needsBlobs,
  computeCells: needsBlobs,
  computeCellsAndProofs: needsBlobs,
  recoverCellsAndProofs: needsBlobs,
  verifyCellKzgProofBatch: needsBlobs,
}
