import * as v from 'valibot'
import type { YarChainSettings } from '../../../sdk/clients/chain.ts'
import { InvalidArgumentError } from '../../../sdk/errors/input.ts'
import { countSchema, positiveSchema } from '../optionSchemas.ts'
import type { NetworkChain, NetworkConfig } from '../options.ts'

/** A dollar stablecoin. */
export const defaultFeeToken = { decimals: 6, price: 1 }

const feeTokenSchema = v.strictObject({
  decimals: v.optional(v.pipe(countSchema, v.maxValue(36)), defaultFeeToken.decimals),
  price: v.optional(positiveSchema, defaultFeeToken.price),
})

export const yarOptionsSchema = v.optional(
  v.strictObject({
    /** The relayer's margin, in basis points. */
    feesRatio: v.optional(v.pipe(countSchema, v.maxValue(10_000)), 300),
    /** By chain key: the chains that take deposits in their `yarFeeToken`, not in coin. */
    feeTokens: v.optional(v.record(v.string(), feeTokenSchema), {}),
  }),
  {},
)

export const yarAppNames = [
  'yarMessenger',
  'yarErc20Bridge',
  'yarErc721Bridge',
  'yarErc1155Bridge',
] as const

/** On every chain. */
export const yarContractNames = [
  'yarRequest',
  'yarResponse',
  'yarFeeToken',
  ...yarAppNames,
] as const
/** On the YAR chain alone. */
export const yarHubContractNames = ['yarHub'] as const

export function yarChainSettings(chain: NetworkChain, config: NetworkConfig): YarChainSettings {
  const feeTokens = new Map(Object.entries(config.yar.feeTokens))
  for (const key of feeTokens.keys())
    if (!config.chains.some((other) => other.key === key))
      throw new InvalidArgumentError(`yar.feeTokens.${key}`, 'no chain has that key')
  const feeToken = feeTokens.get(chain.key)
  return feeToken ? { feeToken: { ...feeToken, address: chain.contracts.yarFeeToken } } : {}
}
