import * as v from 'valibot'
import type { IsmpChainSettings } from '../../../sdk/ismp/settings.ts'
import type { NetworkChain, NetworkConfig } from '../options.ts'

export const ismpOptionsSchema = v.optional(
  v.strictObject({
    version: v.optional(v.literal(1), 1),
    relayTimeouts: v.optional(v.boolean(), false),
  }),
  {},
)

/** On every chain. */
export const ismpContractNames = ['ismpHost', 'ismpHandler', 'feeToken'] as const

export function ismpChainSettings(_chain: NetworkChain, config: NetworkConfig): IsmpChainSettings {
  return { version: config.ismp.version }
}
