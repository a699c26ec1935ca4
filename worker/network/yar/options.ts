import * as v from 'valibot'
import type { YarChainSettings } from '../../../sdk/yar/settings.ts'
import type { NetworkChain, NetworkConfig } from '../options.ts'

export const yarOptionsSchema = v.optional(v.strictObject({}), {})

/** On every chain. */
export const yarContractNames = ['yarRequest', 'yarResponse'] as const
/** On the YAR chain alone. */
export const yarHubContractNames = ['yarHub'] as const

export function yarChainSettings(_chain: NetworkChain, _config: NetworkConfig): YarChainSettings {
  return {}
}
