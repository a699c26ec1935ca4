import * as v from 'valibot'
import type { IsmpChainSettings } from '../../../sdk/ismp/settings.ts'
import { amountSchema, countSchema } from '../optionSchemas.ts'
import type { NetworkChain, NetworkConfig } from '../options.ts'
import { relayersSchema } from './relayerOptions.ts'

/** Hosts take no less. */
export const unbondingPeriodSchema = v.pipe(
  countSchema,
  v.minValue(86_400, 'expected at least a day'),
)

export const ismpOptionsSchema = v.optional(
  v.strictObject({
    version: v.optional(v.picklist([1, 2]), 1),
    /** Whether the devnet's relayers also submit timeouts. */
    relayTimeouts: v.optional(v.boolean(), false),
    /** The message relayers with which the network starts. */
    relayers: relayersSchema,
    /** Version 1's protocol fee, in the fee token's smallest units. */
    perByteFee: v.optional(amountSchema, 3n * 10n ** 15n),
    /** Seconds to which version 1 hosts raise a shorter timeout. */
    minimumTimeout: v.optional(countSchema, 0),
    /** Seconds for which a new commitment cannot be used, on the hub and on each host. */
    challengePeriod: v.optional(countSchema, 0),
    /** Seconds without an update after which a consensus client expires. */
    unbondingPeriod: v.optional(unbondingPeriodSchema, Number.MAX_SAFE_INTEGER),
  }),
  {},
)

const versionOfOption = { perByteFee: 1, minimumTimeout: 1 }

/** Options that the chosen version would ignore. */
export function findIsmpFaults(ismp: NetworkConfig['ismp']): string[] {
  const defaults = v.parse(ismpOptionsSchema, {})
  return Object.entries(versionOfOption)
    .filter(
      ([name, version]) =>
        version !== ismp.version && ismp[name as never] !== defaults[name as never],
    )
    .map(([name, version]) => `ismp.${name}: only for ismp.version ${version}`)
}

/** On every chain. */
export const ismpContractNames = [
  'ismpHost',
  'ismpHandler',
  'ismpHostManager',
  'ismpConsensusClient',
  'feeToken',
  'swapRouter',
] as const

export function ismpChainSettings(_chain: NetworkChain, config: NetworkConfig): IsmpChainSettings {
  return { version: config.ismp.version }
}
