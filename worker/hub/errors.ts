import { RpcError, rpcErrorCodes } from '../rpc/errors.ts'
import { StorageError } from '../store/errors.ts'

type Refusal =
  | 'BadOrigin'
  | 'BadNonce'
  | 'UnknownCall'
  | 'UnknownConsensusClient'
  | 'DuplicateConsensusClient'
  | 'ConsensusClientFrozen'
  | 'ConsensusClientExpired'
  | 'InvalidConsensusProof'
  | 'InvalidFraudProof'
  | 'InvalidAncestry'
  | 'StateCommitmentNotFound'
  | 'ChallengePeriodNotElapsed'
  | 'DuplicateVeto'
  | 'MalformedMessage'
  | 'DuplicateMessage'
  | 'UnknownMessage'
  | 'MessageTimedOut'
  | 'MessageNotTimedOut'
  | 'InvalidMessageDestination'
  | 'WrongProofSource'
  | 'WrongProofHeight'
  | 'InvalidProof'
  | 'NothingToClaim'
  | 'NothingToWithdraw'
  | 'InsufficientBandwidth'
  | 'InsufficientBalance'
  | 'ModuleFailed'

/** A call broke one of the protocol's rules. The message opens with the rule's name. */
export class RefusedError extends RpcError {
  constructor(refusal: Refusal, problem: string, cause?: unknown) {
    super(rpcErrorCodes.transactionRejected, `${refusal}: ${problem}.`, cause ? { cause } : {})
  }
}

/** Runs a decoder or a verifier on untrusted bytes. What it throws becomes a refusal, unless the store failed. */
export async function refuseOnError<result>(
  refusal: Refusal,
  check: () => Promise<result> | result,
): Promise<result> {
  try {
    return await check()
  } catch (error) {
    if (error instanceof RefusedError || error instanceof StorageError) throw error
    const [problem = ''] = (error instanceof Error ? error.message : String(error)).split('\n')
    throw new RefusedError(refusal, problem.replace(/\.$/, ''), error)
  }
}
