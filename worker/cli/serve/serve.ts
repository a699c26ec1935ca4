import { pathToFileURL } from 'node:url'
import type { Chain } from 'viem'
import { createDevnet } from '../../devnet/node.ts'
import type { Devnet } from '../../devnet/types.ts'
import type { ChainModules } from '../../hub/moduleChain/chainModule.ts'
import type { NetworkOptions } from '../../network/options.ts'
import { type Definitions, writeDefinitions } from '../definitions.ts'
import { describeError, printable } from '../describeError.ts'
import { explainStorage } from '../explainStorage.ts'
import { readBytes } from '../files.ts'
import { untilAborted } from '../interrupt.ts'
import { type Routes, type Server, type ServerOptions, startServer } from '../server/server.ts'
import { parseOptionsFile } from './optionsFile.ts'
import { providerHandler } from './providerHandler.ts'
import { formatSummary, pathOf, summarize } from './summary.ts'

export type ServeOptions = ServerOptions & {
  db?: string
  options?: string
  modules?: string
  chains?: string
  json?: boolean
}

export async function serve(options: ServeOptions, signal: AbortSignal): Promise<void> {
  const devnet = await createDevnet<string>({
    ...(options.options && (await readNetworkOptions(options.options))),
    modules: options.modules ? await importModules(options.modules) : undefined,
    persist: options.db ?? false,
    // Standard output is the summary's, which a script may be reading.
    onConsoleLog: ({ chainId, text }) => console.error('[%d] %s', chainId, printable(text)),
  }).catch((error: unknown) => explainStorage(options.db, error))
  try {
    const server = await startServer(routesOf(devnet), options)
    try {
      await announce(devnet, server, options)
      await untilAborted(signal)
    } finally {
      await server.close()
    }
  } finally {
    await devnet.close()
  }
}

export function routesOf(devnet: Devnet<string>): Routes {
  const chains = [...Object.values(devnet.chains), ...Object.values(devnet.moduleChains)]
  return new Map([
    ...chains.map((chain) => [pathOf(chain), providerHandler(devnet.provider(chain.id))] as const),
    ['hub', providerHandler(devnet.provider('hub'))],
  ])
}

async function announce(
  devnet: Devnet<string>,
  server: Server,
  options: ServeOptions,
): Promise<void> {
  const { url } = server
  const summary = summarize(devnet, url)
  if (options.chains) {
    const served = (chains: Record<string, Chain>): Definitions['chains'] =>
      Object.entries(chains).map(([key, chain]) => ({ key, chain, url: `${url}/${pathOf(chain)}` }))
    await writeDefinitions(options.chains, {
      chains: served(devnet.chains),
      moduleChains: served(devnet.moduleChains),
      hubUrl: summary.hub.http,
    })
  }
  if (!server.isLoopback)
    console.error(
      'warning: Anyone who can reach this port can use the accounts and rewrite the chains.',
    )
  if (options.json) console.log(JSON.stringify(summary))
  else console.log(`${formatSummary(summary)}\n\nServing. Press Ctrl-C to stop.`)
}

async function readNetworkOptions(file: string): Promise<NetworkOptions> {
  const bytes = await readBytes(file)
  try {
    return parseOptionsFile(bytes)
  } catch (cause) {
    throw new Error(`Cannot use ${file}: ${describeError(cause)}`, { cause })
  }
}

async function importModules(file: string): Promise<ChainModules> {
  try {
    return { ...(await import(pathToFileURL(file).href)) }
  } catch (cause) {
    throw new Error(`Cannot use ${file}: ${describeError(cause)}`, { cause })
  }
}
