import * as v from 'valibot'
import type { Address, Chain } from 'viem'
import { type ChainConfig, type Genesis, hardforks } from '../chain/config.ts'
import {
  type ContractName,
  contractNames,
  defaultContractAddress,
  type YarChainContractName,
  yarChainKey,
} from './contractNames.ts'
import { InvalidOptionsError } from './errors.ts'
import { type GatewayContractName, planGateway } from './gateway/options.ts'
import { genesisAccountsSchema } from './genesisAccounts.ts'
import { findIsmpFaults, ismpOptionsSchema } from './ismp/options.ts'
import {
  moduleChainsSchema,
  type NetworkModuleChain,
  resolveModuleChains,
} from './moduleChains/options.ts'
import { addressSchema, countSchema, describeIssue, positiveSchema } from './optionSchemas.ts'
import { yarOptionsSchema } from './yar/options.ts'

const textSchema = v.pipe(v.string(), v.nonEmpty())

const chainSchema = v.strictObject({
  // ISMP holds chain ids in 32 bits.
  id: v.optional(v.pipe(countSchema, v.minValue(1), v.maxValue(2 ** 32 - 1))),
  name: v.optional(textSchema),
  nativeCurrency: v.optional(
    v.strictObject({
      name: textSchema,
      symbol: textSchema,
      decimals: v.optional(v.literal(18), 18),
    }),
  ),
  coinPrice: v.optional(positiveSchema),
  hardfork: v.optional(v.picklist(hardforks), 'osaka'),
  // `false` is the same network as none.
  historyContracts: v.optional(
    v.pipe(
      v.boolean(),
      v.transform((isOn) => isOn || undefined),
    ),
  ),
  blockTime: v.optional(positiveSchema),
  finalityDepth: v.optional(countSchema, 2),
  accounts: v.optional(genesisAccountsSchema, {}),
  contracts: v.optional(v.record(v.string(), addressSchema), {}),
})

const networkSchema = v.strictObject({
  chains: v.optional(
    v.pipe(
      v.custom<Record<string, ChainOptions>>(
        (input) => !Array.isArray(input),
        'expected chains by key, such as { alpha: {}, base: { id: 8453 } }',
      ),
      v.record(v.string(), chainSchema),
    ),
    { alpha: {}, beta: {}, gamma: {} },
  ),
  moduleChains: moduleChainsSchema,
  yar: yarOptionsSchema,
  ismp: ismpOptionsSchema,
})

export type ChainOptions = v.InferInput<typeof chainSchema>
export type NetworkOptions = v.InferInput<typeof networkSchema>

export type NetworkChain = ChainConfig & {
  /** Its key in `devnet.chains`. */
  key: string
  name: string
  nativeCurrency: Chain['nativeCurrency']
  coinPrice: number
  historyContracts?: boolean | undefined
  accounts: Genesis['accounts']
  contracts: Record<ContractName, Address> &
    Partial<Record<YarChainContractName | GatewayContractName, Address>>
}

/** Options that are checked and complete. Plain data. */
export type NetworkConfig = Omit<v.InferOutput<typeof networkSchema>, 'chains' | 'moduleChains'> & {
  moduleChains: Record<string, NetworkModuleChain>
  chains: NetworkChain[]
}

const presets = new Map([
  ['alpha', { id: 31401, name: 'Alpha', coinPrice: 3000 }],
  ['beta', { id: 31402, name: 'Beta', coinPrice: 600 }],
  ['gamma', { id: 31403, name: 'Gamma', coinPrice: 150 }],
  [yarChainKey, { id: 31400, name: 'YAR', coinPrice: 1 }],
])

/** Reports every fault at once. The YAR chain is added if `chains` leaves it out. */
export function resolveNetworkOptions(options: NetworkOptions): NetworkConfig {
  const parsed = v.safeParse(networkSchema, options)
  if (!parsed.success) throw new InvalidOptionsError(parsed.issues.map(describeIssue))

  const given = parsed.output.chains
  const withYar = { ...given, [yarChainKey]: given[yarChainKey] ?? v.parse(chainSchema, {}) }
  const faults = findIsmpFaults(parsed.output.ismp)
  const moduleChains = resolveModuleChains(parsed.output.moduleChains, (fault) =>
    faults.push(fault),
  )
  const gatewayNames = planGateway({ ...parsed.output, moduleChains }, (fault) =>
    faults.push(fault),
  )
  const chains = Object.entries(withYar).flatMap(
    ([key, chain], index) =>
      resolveChain(key, chain, [...contractNames(key), ...gatewayNames(index)], (fault) =>
        faults.push(`chains.${key}.${fault}`),
      ) ?? [],
  )
  for (const chain of chains) {
    const first = chains.find(({ id }) => id === chain.id)
    if (first !== chain) faults.push(`chains.${chain.key}.id: ${first?.key} has ${chain.id} too`)
  }
  if (faults.length > 0) throw new InvalidOptionsError(faults)
  return { ...parsed.output, chains, moduleChains }
}

function resolveChain(
  key: string,
  options: v.InferOutput<typeof chainSchema>,
  names: readonly string[],
  report: (fault: string) => void,
): NetworkChain | undefined {
  const preset = presets.get(key)
  const contracts = resolveContracts(names, options.contracts, report)
  const id = options.id ?? preset?.id
  if (id === undefined) {
    report('id: required for a chain of your own')
    return undefined
  }
  const name = options.name ?? preset?.name ?? key
  return {
    ...options,
    key,
    id,
    name,
    nativeCurrency: options.nativeCurrency ?? { name, symbol: key.toUpperCase(), decimals: 18 },
    coinPrice: options.coinPrice ?? preset?.coinPrice ?? 1,
    contracts,
  }
}

function resolveContracts(
  names: readonly string[],
  chosen: Record<string, Address>,
  report: (fault: string) => void,
): NetworkChain['contracts'] {
  for (const name of Object.keys(chosen))
    if (!names.includes(name)) report(`contracts.${name}: expected one of ${names.join(', ')}`)

  const owners = new Map<Address, string>()
  for (const name of names) {
    const address = chosen[name] ?? defaultContractAddress(name)
    if (owners.has(address))
      report(`contracts.${name}: ${owners.get(address)} has that address too`)
    owners.set(address, name)
  }
  const entries = [...owners].map(([address, name]) => [name, address])
  return Object.fromEntries(entries)
}
