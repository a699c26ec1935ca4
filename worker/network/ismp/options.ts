import * as v from 'valibot'
import type { IsmpChainSettings } from '../../../sdk/clients/chain.ts'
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
    /** Whether the EVM chains have the token gateway even if no chain with modules runs it. */
    tokenGateway: v.optional(v.boolean(), false),
    /** Seconds to which version 1 hosts raise a shorter timeout. */
    minimumTimeout: v.optional(countSchema, 0),
    /** Whether a version 2 hub takes only what apps have prepaid for. */
    bandwidth: v.optional(v.boolean()),
    /** Seconds for which a new commitment cannot be used, on the hub and on each host. */
    challengePeriod: v.optional(countSchema, 0),
    /** Seconds without an update after which a consensus client expires. */
    unbondingPeriod: v.optional(unbondingPeriodSchema, Number.MAX_SAFE_INTEGER),
  }),
  {},
)

/** Options that the chosen version would ignore. */
export function findIsmpFaults(ismp: NetworkConfig['ismp']): string[] {
  if (ismp.version === 1) return ismp.bandwidth ? ['ismp.bandwidth: only for ismp.version 2'] : []
  const defaults = v.parse(ismpOptionsSchema, {})
  return (['perByteFee', 'minimumTimeout'] as const)
    .filter((name) => ismp[name] !== defaults[name])
    .map((name) => `ismp.${name}: only for ismp.version 1`)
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
