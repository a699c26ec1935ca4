import { inspect } from 'node:util'
import type { Address, Chain } from 'viem'
import { findContractAddress, getChainSettings } from '../../sdk/clients/chain.ts'
import { writeText } from './files.ts'

export type Definitions = {
  chains: readonly { key: string; chain: Chain; url: string }[]
  hubUrl: string
}

export function contractsOf(chain: Chain): Record<string, Address> {
  const names = Object.keys(chain.contracts ?? {})
  return Object.fromEntries(
    names.map((name) => [name, findContractAddress(chain, name)]),
  ) as Record<string, Address>
}

/** Writes a module with `chains` and `clients`, shaped like a devnet's. Its suffix picks the language. */
export function writeDefinitions(file: string, { chains, hubUrl }: Definitions): Promise<void> {
  const isTyped = /\.[cm]?tsx?$/.test(file)
  const source = `// Written by the crossyard command, which will write over any edit.
import { ${isTyped ? 'type Clients, ' : ''}createIsmpHubClient, defineCrossyardChain } from 'crossyard'
import { createPublicClient, http } from 'viem'

export const chains = {
${chains.map(defineChain).join('\n')}
}

/** A client for each chain and for the ISMP hub, as the SDK's tracking actions take them. */
export const clients${isTyped ? ': Clients' : ''} = [
  ...Object.values(chains).map((chain) => createPublicClient({ chain, transport: http() })),
  createIsmpHubClient({ transport: http(${literal(hubUrl)}) }),
]
`
  return writeText(file, source)
}

function defineChain({ key, chain, url }: Definitions['chains'][number]): string {
  const { id, name, nativeCurrency, blockTime } = chain
  const definition = { id, name, nativeCurrency, blockTime, rpcUrls: { default: { http: [url] } } }
  const settings = {
    ...getChainSettings(chain),
    contracts: contractsOf(chain),
    clients: { [inspect.custom]: () => '() => clients' },
  }
  const call = `defineCrossyardChain(\n${indent(`${literal(definition)},\n${literal(settings)},`)}\n)`
  return indent(`${/^[a-z]\w*$/i.test(key) ? key : `[${literal(key)}]`}: ${call},`)
}

/** Plain data as JavaScript. Unlike JSON, it can hold a bigint. */
function literal(value: unknown): string {
  return inspect(value, { depth: null, breakLength: 94, maxStringLength: null })
}

function indent(text: string): string {
  return text.replace(/^/gm, '  ')
}
