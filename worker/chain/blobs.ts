// A chain keeps what Ethereum's blocks keep of a blob: its versioned hash.
import { RLP } from '@ethereumjs/rlp'
import { sha256 } from '@noble/hashes/sha2.js'
import { concatBytes } from '@noble/hashes/utils.js'
import type { Hash } from 'viem'
import { toHex } from './bytes.ts'
import { InvalidTransactionError, MalformedTransactionError, reasonOf } from './errors.ts'
import type { Engine } from './evm/engine.ts'
import { decodeRlp, isList, type RlpItem } from './rlp.ts'
import { type Transaction, transactionTypes } from './transaction.ts'

const [blobBytes, pointBytes] = [2 ** 17, 48]
/** EIP-7594 has a proof for each cell of a blob. */
const cellsPerBlob = 128

export function versionedHashOf(commitment: Uint8Array): Hash {
  return `0x01${toHex(sha256(commitment)).slice(4)}`
}

/** A transaction as clients send it. One with blobs comes wrapped with its sidecar. */
export function decodeSentTransaction(engine: Engine, bytes: Uint8Array): Transaction {
  if (bytes[0] !== transactionTypes.eip4844) return engine.decodeTransaction(bytes)
  const [body, ...sidecar] = unwrap(bytes)
  if (!isList(body)) {
    // One that is malformed as well is refused for that.
    engine.decodeTransaction(bytes)
    throw new InvalidTransactionError('missing sidecar: the pool takes no blobs by hash alone')
  }
  const transaction = engine.decodeTransaction(concatBytes(bytes.subarray(0, 1), RLP.encode(body)))
  checkSidecar(sidecar, transaction.blobs?.versionedHashes ?? [])
  return transaction
}

function unwrap(bytes: Uint8Array): RlpItem[] {
  try {
    const items = decodeRlp(bytes.subarray(1))
    return isList(items) ? items : []
  } catch (cause) {
    throw new MalformedTransactionError(`invalid transaction: ${reasonOf(cause)}`, { cause })
  }
}

/** Checks its form and its commitments. Checking its proofs would take KZG's whole trusted setup. */
function checkSidecar(sidecar: readonly RlpItem[], hashes: readonly Hash[]): void {
  const [version] = sidecar
  const hasCells = version instanceof Uint8Array && toHex(version) === '0x01'
  const [blobs, commitments, proofs, extra] = sidecar.slice(hasCells ? 1 : 0)
  const holds = (list: RlpItem | undefined, count: number, size: number): list is Uint8Array[] =>
    isList(list) &&
    list.length === count &&
    list.every((item) => item instanceof Uint8Array && item.length === size)

  if (
    extra ||
    !holds(blobs, hashes.length, blobBytes) ||
    !holds(commitments, hashes.length, pointBytes) ||
    !holds(proofs, hashes.length * (hasCells ? cellsPerBlob : 1), pointBytes)
  )
    throw new MalformedTransactionError(
      'invalid transaction: its sidecar must have a blob, a commitment and proofs for each hash',
    )
  if (commitments.some((commitment, at) => versionedHashOf(commitment) !== hashes[at]))
    throw new InvalidTransactionError('invalid sidecar: a commitment does not match its hash')
}
