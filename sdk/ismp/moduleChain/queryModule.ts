import type { Client } from 'viem'
import { toRuntimeCall } from '../hubClient.ts'
import { assertModuleChain } from './client.ts'
import { fromModuleData, toModuleData } from './data.ts'

export type QueryModuleParameters = {
  /** The module's name. */
  module: string
  /** A key of its `queries`. */
  query: string
  /** JSON data, in which bigints are allowed. */
  args?: unknown
}

/** Runs one of a module's `queries` on the latest state. */
export async function queryModule<result = unknown>(
  client: Client,
  { module, query, args }: QueryModuleParameters,
): Promise<result> {
  assertModuleChain(client)
  return fromModuleData(
    await toRuntimeCall(client)('module_query', module, query, toModuleData(args)),
  )
}
