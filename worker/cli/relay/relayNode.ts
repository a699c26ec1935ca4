import type { Clients } from '../../../sdk/clients/clients.ts'
import { Clock } from '../../chain/clock.ts'
import type { IsmpService } from '../../network/ismp/service.ts'
import type { ProtocolContext, ProtocolService } from '../../network/protocol.ts'
import { startYar } from '../../network/yar/service.ts'
import { ChainEndpoint } from '../../relayer/chainEndpoint.ts'
import { Scheduler } from '../../relayer/scheduler.ts'
import * as field from '../../store/fields.ts'
import { readRecord, writeRecord } from '../../store/records.ts'
import { type Store, substore } from '../../store/store.ts'
import { loadFastRecovery } from '../../utils/fastRecovery.ts'
import { loadFastKeccak } from '../../utils/keccak.ts'
import { Signal } from '../../utils/signal.ts'
import type { Config } from '../config/config.ts'
import { transportOf } from '../outside/connection.ts'
import { defineOutsideChain } from '../outside/definition.ts'
import { createKeyring } from '../outside/keyring.ts'
import {
  completeChains,
  connectTo,
  finalHeight,
  nodeName,
  type OutsideChain,
  type Patience,
  toNetworkConfig,
} from '../outside/outsideChain.ts'
import { connectChain } from './chainConnection.ts'
import { connectHub, hubCallOf, startOutsideIsmp } from './hub.ts'

/** Both protocols' relayers on outside chains, and the hub unless it runs elsewhere. */
export type RelayNode = {
  chains: readonly OutsideChain[]
  clients: Clients
  ismp: IsmpService | undefined
  /** Fires when the hosted hub makes a block. */
  changed: Signal
  /** Gives each relayer one step. Resolves `true` if any did something. */
  step(): Promise<boolean>
  /** What holds the relayers up, in plain words. */
  stalls(): string[]
}

type Member = { chain: OutsideChain; endpoint: ChainEndpoint }

export async function openRelayNode(
  config: Config,
  store: Store,
  signal: AbortSignal,
): Promise<RelayNode> {
  await Promise.all([loadFastKeccak(), loadFastRecovery()])
  const patience = { timeout: config.relayer.requestTimeout, signal }
  const completed = await completeChains(config, patience)
  const chains = await Promise.all(completed.map((chain) => withFirstBlock(chain, store, patience)))
  const network = toNetworkConfig(config, chains)
  const hub = config.hub.url && connectHub(config.hub.url, patience)
  const clients = (): Clients => members.map(({ endpoint }) => endpoint.client)
  const members = chains.map((chain) => {
    const connection = connectChain(chain, {
      ...patience,
      store,
      hostsHub: !hub,
      ismpVersion: config.hub.version,
    })
    const endpoint = new ChainEndpoint({
      chain: defineOutsideChain(chain, network, clients),
      transport: transportOf(connection.request),
      mineWhenIdle: chain.mineWhenIdle,
      isInboundOnly: !chain.signer,
      queryBatchSize: chain.queryBatchSize,
    })
    return { chain, endpoint, connection }
  })
  const connections = [...members.map(({ connection }) => connection), ...(hub ? [hub] : [])]

  const changed = new Signal()
  const clock = await Clock.open(substore(store, 'clock'))
  const contextOf = (name: string, served: readonly Member[]): ProtocolContext => ({
    config: toNetworkConfig(
      config,
      served.map(({ chain }) => chain),
    ),
    store: substore(store, name),
    clock,
    endpoints: served.map(({ endpoint }) => endpoint),
    keys: createKeyring(config, chains),
    remoteHub: hub && hubCallOf(hub.request),
    notifyChanged: () => changed.emit(),
  })
  const hosts = members.filter(({ chain }) => chain.contracts.ismpHost)
  const ismp = hosts.length > 0 ? await startOutsideIsmp(contextOf('ismp', hosts)) : undefined
  const yar = config.yarSigner && (await startYar(contextOf('yar', members)))

  const services: (ProtocolService | undefined)[] = [yar, ismp]
  const relayers: ProtocolService['relayers'] = () =>
    services.flatMap((one) => one?.relayers() ?? [])
  const scheduler = new Scheduler({ relayers, now: () => clock.now() })
  return {
    chains,
    clients: clients(),
    ismp,
    changed,
    async step() {
      await Promise.all(connections.map((connection) => connection.open()))
      await followDevNodes(clock, members)
      return scheduler.step(relayers())
    },
    stalls() {
      const outages = connections.flatMap(({ outage }) => outage ?? [])
      // An outage stalls every relayer and message that touches its chain. Once is enough.
      const isNews = (stall: string): boolean => !outages.some((outage) => stall.includes(outage))
      const others = relayers().flatMap((relayer) =>
        scheduler
          .stalls(relayer)
          .filter(isNews)
          .map((stall) => `${relayer.name}: ${stall}`),
      )
      return [...outages, ...others]
    },
  }
}

/** A chain without an `initial_height` may have years of blocks, so it begins where we first saw it. */
async function withFirstBlock(
  chain: OutsideChain,
  store: Store,
  patience: Patience,
): Promise<OutsideChain> {
  const key = `firstBlock/${chain.id}`
  const known = chain.firstBlock ?? (await readRecord(store, key, field.count))
  if (known !== undefined) return { ...chain, firstBlock: known }
  const head = await connectTo(nodeName(chain), chain.urls, patience, chain.id).getBlockNumber()
  const firstBlock = finalHeight(head, chain.finalityDepth)
  await writeRecord(store, key, firstBlock)
  return { ...chain, firstBlock }
}

/** When a user skips time on a dev node, the hub goes along, or nothing would time out. */
async function followDevNodes(clock: Clock, members: readonly Member[]): Promise<void> {
  for (const { chain, endpoint } of members) {
    if (!chain.mineWhenIdle) continue
    // The relayers report a node that fails.
    const block = await endpoint.client.getBlock().catch(() => undefined)
    if (block && block.timestamp > clock.now()) await clock.set(block.timestamp)
  }
}
