import { type Address, type Client, formatTransactionRequest, type Hex, toHex } from 'viem'
import type { Revert } from './decodeRevert.ts'
import { findHalt } from './halts.ts'
import { ifServed } from './isPassingFault.ts'

export type TracedCall = {
  account: Address
  to: Address
  data: Hex
  value?: bigint | undefined
  gas?: bigint | undefined
  blockNumber?: bigint | undefined
  /** In the form of JSON-RPC. */
  stateOverrides?: Record<Address, { stateDiff: Record<Hex, Hex> }> | undefined
}

type Frame = { error?: string; output?: Hex; calls?: Frame[] }

type TraceCall = { Method: 'debug_traceCall'; Parameters: unknown[]; ReturnType: Frame | null }

/**
 * Explains a revert without data, which is how a contract passes on the halt of a call that it made.
 * `undefined` if the node cannot trace, or the contract reverted of its own accord.
 */
export async function traceHalt(
  client: Client,
  { account: from, blockNumber, stateOverrides, ...call }: TracedCall,
): Promise<Revert | undefined> {
  const params = [
    formatTransactionRequest({ ...call, from }),
    blockNumber === undefined ? 'latest' : toHex(blockNumber),
    { tracer: 'callTracer', stateOverrides },
  ]
  let frame = await ifServed(client.request<TraceCall>({ method: 'debug_traceCall', params }))
  for (; frame?.error && (frame.output ?? '0x') === '0x'; frame = frame.calls?.at(-1)) {
    const halt = findHalt(frame.error)
    if (halt) return { data: '0x', ...halt }
  }
  return undefined
}
