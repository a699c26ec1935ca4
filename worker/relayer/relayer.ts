import type { Address, Hash } from 'viem'
import type { RelayerSettings } from './ismp/settings.ts'

export type QueueItem = {
  /** A message's id, or that of a YAR deposit. Absent for a YAR allowance. */
  id?: Hash | undefined
  /** What comes next, or what it waits for. */
  step: string
  /** What an unprofitable message lacks, in its source's fee token. */
  shortfall?: bigint | undefined
}

/** The fees of messages from one chain, in its fee token. Each is in one of these four stages. */
export type Earnings = {
  chainId: number
  /** Delivered, and not yet proven to the hub. */
  unclaimed: bigint
  /** The balance on the hub. */
  accumulated: bigint
  /** Asked for, and not yet paid by the host. */
  withdrawing: bigint
  withdrawn: bigint
}

export type RelayerDetails = {
  address?: Address | undefined
  /** As of its last step. */
  queue: readonly QueueItem[]
  earnings?: readonly Earnings[]
  /** Only ISMP's message relayers have any. */
  settings?: RelayerSettings | undefined
}

/** A worker that moves messages along. All that it must remember is in its store. */
export interface Relayer {
  readonly name: string
  /**
   * Does all the work that is possible now, and waits for nothing: no block, no timer.
   * Resolves `true` if it changed anything, so that another step may find more to do.
   */
  step(): Promise<boolean>
  /** What held it up in the last step, in plain words. One stall does not stop its other work. */
  stalls(): readonly string[]
  /** The network time, in Unix seconds, at which waiting work becomes possible. */
  wakeAt?(): bigint | undefined
  /** Work that it could do, and holds back only to be as slow as it was told to be. */
  readonly latency?: { readonly nextDue: bigint | undefined; skip(): void }
  details?(): Promise<RelayerDetails>
}

export function earliest(times: readonly (bigint | undefined)[]): bigint | undefined {
  return times.reduce((a, b) => (a === undefined || (b !== undefined && b < a) ? b : a), undefined)
}
