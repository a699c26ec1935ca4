import * as v from 'valibot'
import type { Hex } from 'viem'
import type { RelayerSettings } from '../../relayer/ismp/settings.ts'
import { countSchema, hexSchema } from '../optionSchemas.ts'

const quantitySchema = v.pipe(v.number(), v.finite(), v.minValue(0))
const moduleSchema = v.pipe(
  hexSchema(/^0x([0-9a-f]{2})+$/i, 'expected an address or a module id, in hex'),
  v.transform((id) => id.toLowerCase() as Hex),
)

export const relayerSchema = v.strictObject({
  name: v.pipe(
    v.string(),
    v.regex(/^[a-z0-9-]{1,32}$/, 'expected 1 to 32 lower-case letters, digits or dashes'),
    v.check(
      (name) => !/^(yar$|ismp-consensus|ismp-.*fisherman)/.test(name),
      "that name is kept for one of the network's own relayers",
    ),
  ),
  margin: v.optional(quantitySchema, 0),
  latency: v.optional(countSchema, 0),
  moduleFilter: v.optional(v.array(moduleSchema), []),
  deliveryEndpoints: v.optional(v.array(v.pipe(v.number(), v.safeInteger())), []),
  queryBatchSize: v.optional(v.pipe(countSchema, v.minValue(1))),
  accumulateFees: v.optional(v.boolean(), true),
  withdrawalFrequency: v.optional(countSchema, 86_400),
  minimumWithdrawalAmount: v.optional(quantitySchema, 100),
}) satisfies v.GenericSchema<unknown, NamedSettings>

export type NamedSettings = RelayerSettings & { name: string }

/** A relayer's name, and those of its settings that are not the defaults. */
export type IsmpRelayerOptions = v.InferInput<typeof relayerSchema>

export const relayersSchema = v.optional(
  v.pipe(
    v.array(relayerSchema),
    v.check(
      (relayers) => new Set(relayers.map(({ name }) => name)).size === relayers.length,
      'expected a different name for each',
    ),
  ),
  [{ name: 'ismp' }],
)
