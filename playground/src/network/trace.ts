import { type Address, type Hash, type Hex, toHex } from 'viem'
import { devnet } from './devnet.ts'

/** A call and those that it made, as geth's `callTracer` has them. */
export type Frame = {
  type: string
  from: Address
  to?: Address
  value?: Hex
  gasUsed: Hex
  input: Hex
  output?: Hex
  error?: string
  calls?: Frame[]
}

export type Call = { from: Address; to: Address; data: Hex; value: bigint }

const tracer = { tracer: 'callTracer' }

function trace(chainId: number, method: string, params: unknown[]): Promise<Frame> {
  return devnet.provider(chainId).request({ method, params: [...params, tracer] }) as Promise<Frame>
}

export function traceTransaction(chainId: number, hash: Hash): Promise<Frame> {
  return trace(chainId, 'debug_traceTransaction', [hash])
}

export function traceCall(chainId: number, call: Call): Promise<Frame> {
  return trace(chainId, 'debug_traceCall', [{ ...call, value: toHex(call.value) }, 'latest'])
}

export function allFrames(frame: Frame): Frame[] {
  return [frame, ...(frame.calls ?? []).flatMap(allFrames)]
}
