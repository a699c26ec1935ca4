import { type Address, custom, parseEther, type Transport, toHex } from 'viem'
import { isModuleChain } from '../../sdk/clients/chain.ts'
import type { HubHeader } from '../../sdk/ismp/hubSchema.ts'
import { fromWire } from '../../sdk/ismp/wire.ts'
import { max } from '../../sdk/utils/bigints.ts'
import { Chain } from '../chain/chain.ts'
import { Clock } from '../chain/clock.ts'
import type { ChainModules } from '../hub/moduleChain/chainModule.ts'
import { ChainEndpoint } from '../relayer/chainEndpoint.ts'
import type { Relayer } from '../relayer/relayer.ts'
import { Scheduler } from '../relayer/scheduler.ts'
import { createChainRpc } from '../rpc/chainRpc.ts'
import type { RpcHandler } from '../rpc/handler.ts'
import { SnapshotStore } from '../store/snapshotStore.ts'
import { type Store, substore } from '../store/store.ts'
import { devAccounts, systemAccount } from './accounts.ts'
import { defineNetworkChain } from './chainDefinition.ts'
import { ContractBook } from './contracts/contractBook.ts'
import type { NetworkEvent } from './events.ts'
import { buildGenesis } from './genesis.ts'
import { type IsmpService, startIsmp } from './ismp/service.ts'
import type { Manifest } from './manifest.ts'
import { type NetworkChain, type NetworkConfig, resolveNetworkOptions } from './options.ts'
import { Pauses } from './pauses.ts'
import type { ProtocolContext, ProtocolService } from './protocol.ts'
import { startYar } from './yar/service.ts'

type Node = { config: NetworkChain; chain: Chain; rpc: RpcHandler }
type Protocols = { yar: ProtocolService; ismp: IsmpService }
/** What a network needs from the program that runs it, and cannot store. */
export type Surroundings = { modules: ChainModules; emit: (event: NetworkEvent) => void }
type Foundation = Surroundings & {
  config: NetworkConfig
  store: Store
  contracts: ContractBook
  snapshots: SnapshotStore
  /** Persistent, but outside snapshots. */
  settings: Store
  clock: Clock
  pauses: Pauses
}

const relayerBalance = parseEther('1000000')

/** The running parts of one stored network. It opens suspended. */
export class Runtime {
  readonly config: NetworkConfig
  /** The whole database. */
  readonly store: Store
  readonly contracts: ContractBook
  readonly snapshots: SnapshotStore
  readonly clock: Clock
  readonly nodes: ReadonlyMap<number, Node>
  readonly scheduler: Scheduler
  readonly pauses: Pauses
  readonly #foundation: Foundation
  readonly #endpoints: ChainEndpoint[]
  readonly #interruptions: (() => void)[] = []
  #protocols: Protocols | undefined

  private constructor(foundation: Foundation, nodes: readonly Node[]) {
    this.#foundation = foundation
    this.config = foundation.config
    this.store = foundation.store
    this.contracts = foundation.contracts
    this.snapshots = foundation.snapshots
    this.clock = foundation.clock
    this.nodes = new Map(nodes.map((node) => [node.config.id, node]))
    this.pauses = foundation.pauses
    this.scheduler = new Scheduler({
      relayers: () => this.relayers(),
      now: () => this.clock.now(),
      isPaused: ({ name }) => this.pauses.has(name),
    })
    this.#endpoints = nodes.map(({ config, rpc, chain: { changed } }) => {
      const clients = (): ChainEndpoint['client'][] => this.#endpoints.map(({ client }) => client)
      const chain = defineNetworkChain(config, this.config, clients)
      const transport: Transport = custom({ request: (request) => rpc(request) }, { retryCount: 0 })
      return new ChainEndpoint({ chain, transport, mineWhenIdle: true, changed })
    })
    for (const { changed } of [this.clock, ...nodes.map(({ chain }) => chain)])
      changed.subscribe(() => this.#notifyChanged())
    this.clock.floor = () => this.#latestBlockTime()
  }

  static async open(
    store: Store,
    manifest: Manifest,
    surroundings: Surroundings,
  ): Promise<Runtime> {
    const snapshots = await SnapshotStore.open(store)
    const settings = substore(store, 'settings')
    const foundation: Foundation = {
      config: resolveNetworkOptions(manifest.options),
      store,
      contracts: await ContractBook.open(store),
      snapshots,
      settings,
      pauses: await Pauses.open(settings),
      clock: await Clock.open(substore(snapshots, 'clock')),
      ...surroundings,
    }
    const nodes: Node[] = []
    for (const config of foundation.config.chains)
      nodes.push(await openNode(config, foundation, manifest))

    const runtime = new Runtime(foundation, nodes)
    await runtime.#startProtocols()
    return runtime
  }

  get protocols(): Protocols {
    if (!this.#protocols) throw new Error('The protocols have not been started.')
    return this.#protocols
  }

  relayers(): Relayer[] {
    return Object.values(this.protocols).flatMap((protocol) => protocol.relayers())
  }

  /** Resolves once the step under way has ended. */
  async setPaused(isPaused: boolean, name?: string): Promise<void> {
    await this.pauses.set(isPaused, name)
    if (isPaused) await this.scheduler.between(async () => {})
    this.#notifyChanged()
  }

  /** Once this resolves, nothing writes to the store by itself. */
  async suspend(): Promise<void> {
    const suspendChains = (): Promise<unknown> =>
      Promise.all([...this.nodes.values()].map(({ chain }) => chain.suspend()))
    // Every timer stops at once. The relayers' last step may then still give the chains work.
    await Promise.all([this.scheduler.stop(), suspendChains()])
    await suspendChains()
  }

  /** Makes the chains' long work give way, and all later work, until `resume` or `retire`. */
  interrupt(): void {
    for (const { chain } of this.nodes.values()) this.#interruptions.push(chain.interrupt())
  }

  /** For a suspended runtime that will not resume: ends the calls that wait for its blocks. */
  retire(): void {
    this.#endInterruptions()
  }

  /** Takes a suspended runtime back to a snapshot, and resumes it. */
  async revert(id: number): Promise<void> {
    await this.snapshots.revert(id)
    await this.clock.reload()
    await this.#startProtocols()
    await this.resume()
  }

  #endInterruptions(): void {
    for (const end of this.#interruptions.splice(0)) end()
  }

  async #startProtocols(): Promise<void> {
    this.#protocols = {
      yar: await startYar(this.#protocolContext('yar')),
      ismp: await startIsmp(this.#protocolContext('ismp')),
    }
  }

  /** Goes on from whatever the chains' stores now hold. */
  async resume(): Promise<void> {
    const reloads = [...this.nodes.values()].map(({ chain }) => chain.reload())
    this.#endInterruptions()
    await Promise.all(reloads)
    this.scheduler.start()
    this.#notifyChanged()
  }

  #protocolContext(name: string): ProtocolContext {
    return {
      config: this.config,
      store: substore(this.snapshots, name),
      clock: this.clock,
      endpoints: this.#endpoints,
      keys: systemAccount,
      devnet: {
        isPaused: (relayer) => this.pauses.has(relayer),
        giveCoin: (chainId, address) => this.#giveCoin(chainId, address),
      },
      modules: this.#foundation.modules,
      notifyChanged: () => this.#notifyChanged(),
    }
  }

  /** On an EVM chain it is an edit of the state, which works in every mining mode and takes none of the admin's nonces. */
  async #giveCoin(chainId: number, address: Address): Promise<void> {
    if (isModuleChain(chainId)) {
      const args = { to: address, amount: parseEther('10') }
      await this.protocols.ismp.controls.callAsAdmin({ chainId, call: 'transfer', args })
      return
    }
    const params = [address, toHex(relayerBalance)]
    await this.nodes.get(chainId)?.rpc({ method: 'anvil_setBalance', params })
  }

  async #latestBlockTime(): Promise<bigint> {
    const { hub, moduleChains } = this.protocols.ismp
    const times = [...this.nodes.values()].map(({ chain }) => chain.head.header.timestamp)
    for (const rpc of [hub, ...moduleChains.values()]) {
      const { head } = fromWire<{ head: HubHeader }>(await rpc({ method: 'ismp_queryChain' }))
      times.push(head.timestamp)
    }
    return times.reduce((latest, time) => max(latest, time))
  }

  #notifyChanged(): void {
    this.scheduler.wake()
    this.#foundation.emit({ type: 'changed' })
  }
}

async function openNode(
  config: NetworkChain,
  { config: network, snapshots, settings, clock, emit }: Foundation,
  manifest: Manifest,
): Promise<Node> {
  const chain = await Chain.open({
    config,
    store: substore(snapshots, `chain/${config.id}`),
    settings: substore(settings, `chain/${config.id}`),
    clock,
    genesis: () => buildGenesis(config, network, manifest.genesisTime),
  })
  await chain.suspend()
  const rpc = createChainRpc({
    chain,
    clock,
    accounts: devAccounts(),
    onConsoleLog: (text) => emit({ type: 'console', chainId: config.id, text }),
  })
  return { config, chain, rpc }
}
