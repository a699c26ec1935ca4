import {
  type Abi,
  BaseError,
  ContractFunctionRevertedError,
  decodeErrorResult,
  type Hex,
  slice,
  stringify,
} from 'viem'
import { findHalt, type Halt } from './halts.ts'

/** Why a call failed. `errorName` and `args` are set if its error could be decoded. */
export type Revert = {
  data: Hex
  errorName?: string | undefined
  args?: readonly unknown[] | undefined
  /** Set if the EVM stopped the call, as for want of gas. `data` is then empty. */
  halt?: Halt | undefined
  /** The reason string, or the error with its arguments. It is the contract's text: show it as text. */
  description: string
}

/**
 * Decodes `Error(string)`, `Panic(uint256)` and the custom errors in `abi`. Given a `Revert`, it keeps
 * what `abi` cannot improve on.
 */
export function decodeRevert(revert: Hex | Revert, abi: Abi = []): Revert {
  const { data } = typeof revert === 'object' ? revert : { data: revert }
  try {
    const { errorName, args = [] } = decodeErrorResult({ abi, data })
    return { data, errorName, args, description: describeError(errorName, args, data) }
  } catch {
    if (typeof revert === 'object') return revert
    const how = data === '0x' ? 'without a reason' : `with the unknown error ${slice(data, 0, 4)}`
    return { data, description: `reverted ${how}` }
  }
}

function describeError(name: string, args: readonly unknown[], data: Hex): string {
  if (name === 'Error') return String(args[0]) || 'reverted with an empty reason'
  const shown = args.map((one) => (typeof one === 'object' ? stringify(one) : String(one)))
  const error = `${name}(${shown.join(', ')})`
  if (name !== 'Panic') return error
  // viem tells what a code means only through this error.
  const { reason } = new ContractFunctionRevertedError({ abi: [], data, functionName: '' })
  return `${error}: ${reason ?? (args[0] ? 'An unknown panic code.' : 'A generic compiler panic.')}`
}

/**
 * Why the EVM failed a call or an estimate, from the error that viem threw. `undefined` if the call
 * did not run, as when the node is down or limits its rate.
 */
export function findFailure(error: unknown, abi?: Abi): Revert | undefined {
  const { data, words } = readNodeError(error)
  if (data && data !== '0x') return decodeRevert(data, abi)
  // Some nodes send empty data with a halt too. A reason without its data may name one by chance.
  const halt = /execution reverted/i.test(words) ? undefined : findHalt(words)
  if (halt) return { data: '0x', ...halt }
  const reason = /execution reverted: (.+)/i.exec(words)?.[1]
  if (reason) return { data: '0x', description: reason }
  return data || /execution reverted|^revert$/im.test(words) ? decodeRevert('0x') : undefined
}

/** The data of `findFailure`, which is empty for a halt. */
export function findRevertData(error: unknown): Hex | undefined {
  return findFailure(error)?.data
}

type NodeError = Partial<Record<'code' | 'message' | 'data' | 'originalError' | 'result', unknown>>

function readNodeError(error: unknown): { data: Hex | undefined; words: string } {
  let data: Hex | undefined
  const lines: string[] = []
  function read(part: unknown): void {
    if (typeof part === 'string') {
      // Older versions of Nethermind put a word before the data.
      const hex = /^(?:revert(?:ed)? )?(0x[\da-f]*)$/i.exec(part)?.[1]
      if (hex) data = hex as Hex
      else lines.push(part)
    } else if (typeof part === 'object' && part) {
      const { code, message, originalError, result, data: inner }: NodeError = part
      if (code === 3) data ??= '0x'
      // The whole message of viem's errors quotes the request.
      const text = part instanceof BaseError ? part.details : message
      // Wallets, Hardhat and ganache nest the node's error.
      for (const one of [text, originalError, result, inner]) read(one)
    }
  }
  if (error instanceof BaseError)
    error.walk((cause) => {
      if (!(cause instanceof BaseError) || 'code' in cause) read(cause)
      return false
    })
  return { data, words: lines.join('\n') }
}
