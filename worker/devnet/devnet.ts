import { type Chain, createPublicClient, type Transport } from 'viem'
import type { Clients } from '../../sdk/clients/clients.ts'
import { createIsmpHubClient } from '../../sdk/ismp/hubClient.ts'
import { defineModuleChain } from '../../sdk/ismp/moduleChain/defineModuleChain.ts'
import { devAccounts } from '../network/accounts.ts'
import { defineNetworkChain } from '../network/chainDefinition.ts'
import { InvalidOptionsError, UnknownChainError } from '../network/errors.ts'
import { type NetworkConfig, resolveNetworkOptions } from '../network/options.ts'
import { assertSameNetwork } from '../network/reconcileOptions.ts'
import type { OpenBackend } from './backend.ts'
import { Link } from './link.ts'
import { createProvider, createTransport } from './provider.ts'
import { remoteControls } from './remoteControls.ts'
import type { Devnet, DevnetChains, DevnetOptions, DevnetProvider } from './types.ts'

/** Where networks run: in a worker, or in this process. */
export type Platform = {
  defaultPersist: string | false
  backend(options: Pick<DevnetOptions, 'worker' | 'modules'>): OpenBackend
}

/** Opens a devnet. Its chains are the stored network's, where `options` leaves them out. */
export async function openDevnet<chainKey extends string, moduleKey extends string = string>(
  platform: Platform,
  options: DevnetOptions<chainKey, moduleKey> = {},
): Promise<Devnet<chainKey, moduleKey>> {
  const { link } = prepare(platform, options)
  return assemble(link, await remoteControls(link).config())
}

/** A devnet that is ready to use at once, and starts with its first call. */
export function lazyDevnet<chainKey extends string>(
  platform: Platform,
  options: DevnetOptions<chainKey> = {},
): Devnet<chainKey> {
  // Its chains are defined before the store is read, so the store must agree with all of them.
  const checked: Platform = {
    ...platform,
    backend: (settings) => async (request, onEvent) => {
      const backend = await platform.backend(settings)(request, onEvent)
      try {
        const stored = await backend.call('controls', { method: 'config' })
        assertSameNetwork(stored as NetworkConfig, config)
        return backend
      } catch (error) {
        await backend.close()
        throw error
      }
    },
  }
  const { link, config } = prepare(checked, options)
  return assemble(link, config)
}

function prepare(
  platform: Platform,
  {
    persist = platform.defaultPersist,
    from,
    worker,
    modules,
    onConsoleLog,
    ...options
  }: DevnetOptions<string>,
): { link: Link; config: NetworkConfig } {
  if (persist !== false && (typeof persist !== 'string' || persist === ''))
    throw new InvalidOptionsError(['persist: expected a name, or false'])
  const config = resolveNetworkOptions(options)
  const link = new Link(platform.backend({ worker, modules }), { persist, from, options })
  link.events.subscribe((event) => {
    if (event.type !== 'console') return
    if (onConsoleLog) onConsoleLog({ chainId: event.chainId, text: event.text })
    else console.log('%s', event.text)
  })
  return { link, config }
}

function assemble<chainKey extends string>(link: Link, config: NetworkConfig): Devnet<chainKey> {
  const hubProvider = createProvider(link, 'hub')
  const clients = (): Clients => devnet.clients
  const chains = config.chains.map(
    (chain) => [chain.key, defineNetworkChain(chain, config, clients)] as const,
  )
  const moduleChains = Object.entries(config.moduleChains).map(
    ([key, chain]) =>
      [key, defineModuleChain({ ...chain, version: config.ismp.version, clients })] as const,
  )
  const nodes = [...chains, ...moduleChains].map(([, chain]: readonly [string, Chain]) => {
    const provider = createProvider(link, chain.id)
    const transport = createTransport(link, provider)
    return {
      chain,
      provider,
      client: createPublicClient({ chain, transport, pollingInterval: 100 }),
    }
  })

  function nodeOf(chainId: number): (typeof nodes)[number] {
    const node = nodes.find(({ chain }) => chain.id === chainId)
    if (node) return node
    throw new UnknownChainError(
      chainId,
      nodes.map(({ chain }) => chain.id),
    )
  }
  const provider = (chainId: number | 'hub'): DevnetProvider =>
    chainId === 'hub' ? hubProvider : nodeOf(chainId).provider
  const transport = (chainId: number | 'hub'): Transport => createTransport(link, provider(chainId))

  const devnet: Devnet<chainKey> = {
    ...remoteControls(link),
    chains: Object.fromEntries(chains) as DevnetChains<chainKey>,
    moduleChains: Object.fromEntries(moduleChains),
    accounts: devAccounts(),
    clients: [
      ...nodes.map(({ client }) => client),
      createIsmpHubClient({ transport: transport('hub') }),
    ],
    client: (chainId) => nodeOf(chainId).client,
    provider,
    transport,
    close: () => link.close(),
  }
  return devnet
}
