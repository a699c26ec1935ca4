import * as v from 'valibot'
import type { Hex } from 'viem'
import { method, type RpcMethods } from '../handler.ts'
import { fields, refused, uint256 } from '../schemas.ts'

export type SnapshotControls = {
  snapshot(): Promise<Hex>
  /** Resolves `false` if there is no such snapshot. */
  revert(id: number): Promise<boolean>
  reset(): Promise<void>
}

const cannotFork = 'cannot fork a live chain'
const noFork = refused(cannotFork)
// Hardhat wraps these in `forking`, and anvil takes both forms. For no fork, viem's number is NaN.
const fork = { jsonRpcUrl: noFork, blockNumber: v.optional(v.nan(cannotFork)), httpHeaders: noFork }
const resetOptions = v.optional(fields({ ...fork, forking: v.nullish(fields(fork)) }))

/** A chain's RPC offers these, but they act on the whole network. */
export function snapshotMethods(controls: SnapshotControls): RpcMethods {
  const snapshot = method({}, () => controls.snapshot())
  const revert = method({ id: uint256 }, ({ id }) => controls.revert(Number(id)))
  const reset = method({ options: resetOptions }, () => controls.reset())
  return {
    evm_snapshot: snapshot,
    anvil_snapshot: snapshot,
    evm_revert: revert,
    anvil_revert: revert,
    anvil_reset: reset,
    hardhat_reset: reset,
  }
}
