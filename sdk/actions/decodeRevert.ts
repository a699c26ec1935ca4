import { type Abi, BaseError, decodeErrorResult, type Hex, isHex, slice, stringify } from 'viem'

/** Why a call reverted. `errorName` and `args` are set if the error could be decoded. */
export type Revert = {
  data: Hex
  errorName?: string | undefined
  args?: readonly unknown[] | undefined
  /** The reason string, or the error with its arguments. It is the contract's text: show it as text. */
  description: string
}

/** Decodes `Error(string)`, `Panic(uint256)` and the custom errors in `abi`. */
export function decodeRevert(data: Hex, abi: Abi = []): Revert {
  if (data === '0x') return { data, description: 'reverted without a reason' }
  try {
    const { errorName, args = [] } = decodeErrorResult({ abi, data })
    const description =
      errorName === 'Error' ? String(args[0]) : `${errorName}(${args.map(showArgument).join(', ')})`
    return { data, errorName, args, description }
  } catch {
    return { data, description: `reverted with the unknown error ${slice(data, 0, 4)}` }
  }
}

function showArgument(argument: unknown): string {
  return typeof argument === 'object' ? stringify(argument) : String(argument)
}

/** The revert data in an error from a call or an estimate. `undefined` if it was not a revert. */
export function findRevertData(error: unknown): Hex | undefined {
  if (!(error instanceof BaseError)) return undefined
  let data: Hex | undefined
  error.walk((cause) => {
    data = revertDataOf(cause) ?? data
    return false
  })
  return data
}

function revertDataOf(error: unknown): Hex | undefined {
  if (typeof error !== 'object' || error === null) return undefined
  const { code, data, name } = error as { code?: unknown; data?: unknown; name?: unknown }
  if (isHex(data)) return data
  // Wallets nest the node's error under `data`.
  return revertDataOf(data) ?? (code === 3 || name === 'ExecutionRevertedError' ? '0x' : undefined)
}
