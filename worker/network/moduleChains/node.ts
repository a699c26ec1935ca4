import { type Address, createClient, custom, type Hex, parseEther, toHex } from 'viem'
import type { ChainClient } from '../../../sdk/clients/clients.ts'
import { defineModuleChain } from '../../../sdk/ismp/moduleChain/defineModuleChain.ts'
import { toModuleId } from '../../../sdk/ismp/moduleChain/keys.ts'
import { credit, treasuryAccount } from '../../hub/balances.ts'
import type { IsmpModule, RuntimeConfig } from '../../hub/config.ts'
import { consensusCalls } from '../../hub/consensus/calls.ts'
import { createGrandpaClient, grandpaClientId } from '../../hub/consensus/grandpaClient.ts'
import { rateKey } from '../../hub/dispatcher.ts'
import { hubStateMachine } from '../../hub/hub.ts'
import { accountCalls } from '../../hub/moduleChain/calls.ts'
import type { ChainModules } from '../../hub/moduleChain/chainModule.ts'
import { parachainCalls, solochainCalls } from '../../hub/moduleChain/listing.ts'
import { protocolFees } from '../../hub/moduleChain/protocolFees.ts'
import { moduleCalls, moduleChainMethods } from '../../hub/moduleChain/rpc.ts'
import { withContext } from '../../hub/moduleContext.ts'
import { createRuntimeRpc } from '../../hub/rpc.ts'
import { IsmpRuntime } from '../../hub/runtime.ts'
import { blockTarget, stateMachine } from '../../hub/schemas.ts'
import type { State } from '../../hub/state.ts'
import type { RelayChain } from '../../relayer/consensus/relayChain.ts'
import { method, type RpcHandler } from '../../rpc/handler.ts'
import { substore } from '../../store/store.ts'
import { devAccounts } from '../accounts.ts'
import { consensusRelayerRole, messageRelayerRole } from '../ismp/roles.ts'
import type { ProtocolContext } from '../protocol.ts'
import { startClients } from './consensus.ts'
import { modulesOf } from './modules.ts'
import type { NetworkModuleChain } from './options.ts'

export type ModuleChainNode = {
  chain: NetworkModuleChain
  runtime: IsmpRuntime
  rpc: RpcHandler
  client: ChainClient
}

const startingBalance = parseEther('10000')
const faucetStock = parseEther('1000000000000')

function runtimeConfig(
  chain: NetworkModuleChain,
  modules: ChainModules,
  { rules, admin, moduleChains }: RuntimeConfig,
): RuntimeConfig {
  const byId = new Map<Hex, IsmpModule>([[treasuryAccount, protocolFees]])
  for (const [name, module] of Object.entries(modules)) byId.set(toModuleId(name), module)
  return {
    stateMachine: chain.stateMachine,
    rules,
    forwards: false,
    proxy: hubStateMachine,
    moduleChains,
    isHandleSigned: chain.handle === 'signed',
    consensusClients: { [grandpaClientId]: createGrandpaClient(rules.version) },
    router: (id) => byId.get(id),
    admin,
    fishermen: [],
  }
}

async function genesis(
  state: State,
  chain: NetworkModuleChain,
  modules: ChainModules,
  { config, keys }: ProtocolContext,
): Promise<void> {
  await startClients(state, config, [hubStateMachine])
  await withContext(state, { id: treasuryAccount }, ({ storage }) =>
    storage.set(rateKey, toHex(chain.perByteFee, { size: 32 })),
  )
  await credit(state, keys('admin').address, faucetStock)
  const holders: Address[] = [
    ...[messageRelayerRole, consensusRelayerRole].map((role) => keys(role).address),
    ...devAccounts().map(({ address }) => address),
    ...Object.keys(modules).map(toModuleId),
  ]
  for (const holder of holders) await credit(state, holder, startingBalance)
  for (const [name, module] of Object.entries(modules))
    await withContext(state, { id: toModuleId(name) }, (context) => module.genesis?.(context))
}

/** Opens a parachain or a solochain, which has the hub's rules and its admin. */
export async function openModuleChain(
  chain: NetworkModuleChain,
  hub: RuntimeConfig,
  relayChain: RelayChain,
  context: ProtocolContext,
): Promise<ModuleChainNode> {
  const modules = modulesOf(chain, context.config, hub.admin, context.modules)
  const isParachain = chain.type === 'parachain'
  const runtime = await IsmpRuntime.open({
    config: runtimeConfig(chain, modules, hub),
    store: substore(context.store, `moduleChain/${chain.stateMachine}`),
    now: () => context.clock.now(),
    genesis: (state) => genesis(state, chain, modules, context),
    inherent: isParachain ? (state) => relayChain.includeSiblings(state) : undefined,
  })
  runtime.sealed.subscribe(context.notifyChanged)

  const listing = isParachain ? parachainCalls : solochainCalls
  const calls = { ...consensusCalls, ...listing, ...accountCalls, ...moduleCalls(modules) }
  const methods = moduleChainMethods(runtime, modules)
  if (isParachain) {
    relayChain.register(runtime)
    methods.parachain_authorBlock = method(
      { sibling: stateMachine, target: blockTarget },
      ({ sibling, target }) => relayChain.authorBlock(runtime, sibling, target),
    )
  }
  const rpc = createRuntimeRpc(runtime, calls, methods)
  const client = createClient({
    chain: defineModuleChain({ ...chain, version: context.config.ismp.version }),
    transport: custom({ request: (request) => rpc(request) }, { retryCount: 0 }),
  })
  return { chain, runtime, rpc, client }
}
