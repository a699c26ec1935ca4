import { inspect } from 'node:util'
import type { Address, Chain } from 'viem'
import { findContractAddress, getChainSettings, isModuleChain } from '../../sdk/clients/chain.ts'
import { toStateMachineId } from '../../sdk/ismp/stateMachine.ts'
import { writeText } from './files.ts'

type ServedChain = { key: string; chain: Chain; url: string }

export type Definitions = {
  chains: readonly ServedChain[]
  moduleChains?: readonly ServedChain[]
  hubUrl: string
}

export function contractsOf(chain: Chain): Record<string, Address> {
  const names = Object.keys(chain.contracts ?? {})
  return Object.fromEntries(
    names.map((name) => [name, findContractAddress(chain, name)]),
  ) as Record<string, Address>
}

/** Writes a module with `chains`, `clients` and any `moduleChains`, shaped like a devnet's. Its suffix picks the language. */
export function writeDefinitions(
  file: string,
  { chains, moduleChains = [], hubUrl }: Definitions,
): Promise<void> {
  const isTyped = /\.[cm]?tsx?$/.test(file)
  const groups = Object.entries({ chains, moduleChains }).filter(([, group]) => group.length > 0)
  const imports = [
    ...(isTyped ? ['type Clients'] : []),
    'createIsmpHubClient',
    'defineCrossyardChain',
    ...(moduleChains.length > 0 ? ['defineModuleChain'] : []),
  ]
  const exports = groups.map(
    ([name, group]) => `export const ${name} = {\n${group.map(entryOf).join('\n')}\n}`,
  )
  const clients = groups.map(
    ([name]) =>
      `  ...Object.values(${name}).map((chain) => createPublicClient({ chain, transport: http() })),`,
  )
  const source = `// Written by the crossyard command, which will write over any edit.
import { ${imports.join(', ')} } from 'crossyard'
import { createPublicClient, http } from 'viem'

${exports.join('\n\n')}

/** A client for each chain and for the ISMP hub, as the SDK's tracking actions take them. */
export const clients${isTyped ? ': Clients' : ''} = [
${clients.join('\n')}
  createIsmpHubClient({ transport: http(${literal(hubUrl)}) }),
]
`
  return writeText(file, source)
}

const clientsGetter = { [inspect.custom]: () => '() => clients' }

function entryOf(served: ServedChain): string {
  const { key, chain } = served
  const call = isModuleChain(chain.id) ? moduleChainCall(served) : evmChainCall(served)
  return indent(`${/^[a-z]\w*$/i.test(key) ? key : `[${literal(key)}]`}: ${call},`)
}

function evmChainCall({ chain, url }: ServedChain): string {
  const { id, name, nativeCurrency, blockTime } = chain
  const definition = { id, name, nativeCurrency, blockTime, rpcUrls: { default: { http: [url] } } }
  const settings = {
    ...getChainSettings(chain),
    contracts: contractsOf(chain),
    clients: clientsGetter,
  }
  return `defineCrossyardChain(\n${indent(`${literal(definition)},\n${literal(settings)},`)}\n)`
}

function moduleChainCall({ chain, url }: ServedChain): string {
  return `defineModuleChain(${literal({
    stateMachine: toStateMachineId(chain.id),
    name: chain.name,
    symbol: chain.nativeCurrency.symbol,
    version: getChainSettings(chain).ismp?.version,
    url,
    clients: clientsGetter,
  })})`
}

/** Plain data as JavaScript. Unlike JSON, it can hold a bigint. */
function literal(value: unknown): string {
  return inspect(value, { depth: null, breakLength: 94, maxStringLength: null })
}

function indent(text: string): string {
  return text.replace(/^/gm, '  ')
}
