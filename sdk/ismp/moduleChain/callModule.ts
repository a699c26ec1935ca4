import type { Client } from 'viem'
import { toModuleData } from './data.ts'
import { type SubmitCallReturnType, submitCall } from './submitCall.ts'

export type CallModuleParameters = {
  /** The module's name. */
  module: string
  /** A key of its `calls`. */
  call: string
  /** JSON data, in which bigints are allowed. */
  args?: unknown
}

export type CallModuleReturnType = SubmitCallReturnType

/** Runs one of a module's `calls` from the wallet's account. If it throws, nothing changes. */
export function callModule(
  client: Client,
  { module, call, args }: CallModuleParameters,
): Promise<CallModuleReturnType> {
  return submitCall(client, {
    call: 'call_module',
    args: { module, name: call, args: toModuleData(args) },
  })
}
