import * as v from 'valibot'
import type { Hex } from 'viem'
import { method, type RpcMethods } from '../handler.ts'
import { fields, index, refused } from '../schemas.ts'

export type SnapshotControls = {
  snapshot(): Promise<Hex>
  /** Resolves `false` if there is no such snapshot. */
  revert(id: number): Promise<boolean>
  reset(): Promise<void>
}

const noFork = refused('cannot fork a live chain')
// Hardhat wraps these in `forking`, and anvil takes both forms. viem sends them empty for no fork.
const fork = { jsonRpcUrl: noFork, blockNumber: noFork, httpHeaders: noFork }
const resetOptions = v.optional(fields({ ...fork, forking: v.nullish(fields(fork)) }))

/** A chain's RPC offers these, but they act on the whole network. */
export function snapshotMethods(controls: SnapshotControls): RpcMethods {
  const snapshot = method({}, () => controls.snapshot())
  const revert = method({ id: index }, ({ id }) => controls.revert(id))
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
