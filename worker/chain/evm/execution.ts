import type { Address, Hash, Hex } from 'viem'
import type { Header } from '../blocks/header.ts'
import type { Log } from '../blocks/receipt.ts'
import type { State } from '../state/state.ts'
import type { AccessList } from '../transaction.ts'

/** Where code runs. A run changes `state`. */
export type Environment = {
  state: State
  header: Header
  /** The hash of one of the last 256 blocks. */
  blockHash(number: bigint): Promise<Hash>
  /** In place of the fee that follows from the header. */
  blobBaseFee?: bigint | undefined
  /** Where precompiles answer instead of at their own addresses. `undefined` is nowhere. */
  precompileMoves?: ReadonlyMap<Address, Address | undefined> | undefined
}

export type RunOptions = {
  /** Lets the call pay less than the base fee. */
  waiveBaseFee?: boolean | undefined
  trace?: boolean | undefined
  listAccesses?: boolean | undefined
}

/** A call that pays nothing and has no nonce. `code` runs in place of the code at `to`. */
export type SystemCall = { from: Address; to: Address; data?: Hex; code?: Hex }

export type Result = {
  /** In geth's words. Absent if the code succeeded. */
  error: string | undefined
  output: Uint8Array
}

export const reverted = 'execution reverted'
export const outOfGas = 'out of gas'

export const gasCapAdvice =
  "Osaka caps a transaction at 16777216 gas (EIP-7825). A chain whose `hardfork` is 'prague' has no such cap"

/** Ends the `consoleCalls` of a run that made more than are kept. */
export const consoleIsFull: Uint8Array = new Uint8Array()

export type Execution = Result & {
  gasUsed: bigint
  /** The gas used before refunds. No lower limit can do. */
  peakGas: bigint
  logs: Log[]
  innerCalls: number
  failedInnerCalls: number
  /** The calldata of each Solidity `console.log`. */
  consoleCalls: Uint8Array[]
  trace: Frame | undefined
  accessList: AccessList | undefined
}

export type Frame = Result & {
  /** The opcode's name, such as `STATICCALL`. */
  type: string
  from: Address
  to: Address | undefined
  value: bigint | undefined
  gas: bigint
  gasUsed: bigint
  input: Uint8Array
  calls: Frame[]
  /** `position` is the number of inner calls made before the log. */
  logs: (Log & { position: number })[]
}
